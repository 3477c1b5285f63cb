import { csvLine } from 'ibanwerk/files';

// @ts-expect-error The generator is plain JavaScript, so that the benchmarks can run it too.
export {
  inventedIban,
  inventedIdNr,
  inventedRow,
  writeInventedReports,
} from '../../bench/invented-reports.js';

/** CSV from rows such as `{ ...inventedRow(1), IBAN: 'wrong' }`, with a column for each key that any of them has. */
export function reportsCsv(rows: Record<string, string>[]) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column] ?? ''))];
  return lines.map((cells) => `${csvLine(cells)}\n`).join('');
}
