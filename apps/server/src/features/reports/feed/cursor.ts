import { digest } from '../../../platform/secrets.js';
import type { Head, Place } from './feed.repository.js';

/** Where a reader goes on, and the feed's last row when it was given its page. */
export interface Cursor {
  readonly after: Place;
  readonly headNumber: string;
  readonly seal: string;
}

/** Ties a cursor to the history of this database, and to the Melder whose reports were read. */
export function sealOf({ stamp }: Head, reporterIds: readonly string[] | null): string {
  return digest(JSON.stringify([stamp, reporterIds?.toSorted()])).toString('hex', 0, 8);
}

export function formatCursor({ after, headNumber, seal }: Cursor): string {
  return [after.number, after.reportId, headNumber, seal].join('-');
}

/** The contract has checked the form of the text. */
export function parseCursor(text: string): Cursor {
  const [number = '', reportId = '', headNumber = '', seal = ''] = text.split('-');
  return { after: { number, reportId }, headNumber, seal };
}
