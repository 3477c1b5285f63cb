import type { Response } from 'express';
import { pipeline } from 'node:stream/promises';

export interface Download {
  readonly name: string;
  readonly content: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
  readonly bytes?: number;
  /** Only for what we made ourselves. A file from outside is never given a type that a browser would show. */
  readonly mediaType?: string;
  /** Shown in the browser, not saved. */
  readonly inline?: true;
}

/** If the content fails midway, the connection is cut, so that half a file never looks whole. */
export async function sendDownload(response: Response, download: Download): Promise<void> {
  // Neither folders nor characters that hide or reorder a name's ending.
  if (!download.inline) response.attachment(download.name.replace(/[\p{C}/\\]/gu, '_'));
  response.type(download.mediaType ?? 'application/octet-stream');
  if (download.bytes !== undefined) response.setHeader('Content-Length', download.bytes);
  await pipeline(download.content, response);
}
