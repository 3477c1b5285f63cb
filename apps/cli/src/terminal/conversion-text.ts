import { formatProblem } from 'ibanwerk/files';
import type { ConversionDetailView } from '../../../server/src/index.js';

/** `sportverein/IBANHIN.csv` */
export const sourceOf = ({ customer, fileName }: ConversionDetailView): string =>
  `${customer ?? '(upload)'}/${fileName ?? '(erased)'}`;

/** Why the file was refused, if it was. */
export function causeOf({ state, problems: [cause] }: ConversionDetailView): string | undefined {
  return state === 'refused' && cause ? formatProblem('refused', cause) : undefined;
}
