import type { Line } from '../lines.js';
import { problem } from '../problem.js';
import type { Row } from './csv.js';
import type { ColumnNames } from './header.js';

/** One object a line, as a row with a cell for each known column. Other keys are passed over. */
export function jsonRow<Column extends string>(
  { number: line, text }: Line,
  names: ColumnNames<Column>,
): Row {
  const cells = names.all.map(() => '');
  const faulty = (message: string, field?: string): Row => ({
    line,
    cells,
    fault: problem('error', 'bad-json', message, { line, field }),
  });
  if (text.trim() === '') return { line, cells };

  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    return faulty('the line is not valid JSON; each line must hold one whole object');
  }
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) {
    return faulty('the line is not a JSON object');
  }

  for (const [key, value] of Object.entries(parsed)) {
    const column = names.find(key);
    if (column === undefined || value === null) continue;
    const position = names.all.indexOf(column);
    if (cells[position] !== '') return faulty('two keys mean this field', names.label(column));
    if (typeof value !== 'string' && !Number.isSafeInteger(value)) {
      return faulty('the value must be text or a whole number', names.label(column));
    }
    cells[position] = String(value);
  }
  return cells.some((cell) => cell !== '')
    ? { line, cells }
    : faulty('the object has none of the known keys');
}
