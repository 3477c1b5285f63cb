import type { Line } from '../lines.js';
import { problem } from '../problem.js';
import type { Row } from './csv.js';
import type { ColumnNames } from './header.js';

function parseObject(text: string): object | null {
  try {
    const parsed: unknown = JSON.parse(text);
    return typeof parsed === 'object' && !Array.isArray(parsed) ? parsed : null;
  } catch {
    return null;
  }
}

/** The known columns, then the other keys of the first lines, so that a reader can warn of a misspelt one. */
export function jsonHeader(top: readonly Line[], names: ColumnNames<string>): Row {
  const keys = new Set(top.flatMap(({ text }) => Object.keys(parseObject(text) ?? {})));
  const others = [...keys].filter((key) => names.find(key) === undefined);
  return { line: 0, cells: [...names.all.map((column) => names.label(column)), ...others] };
}

/** One object a line, as a row under `jsonHeader`. A faulty line is kept whole, in a cell past the header. */
export function jsonRow({ number: line, text }: Line, header: Row, names: ColumnNames<string>): Row {
  const cells = header.cells.map(() => '');
  const faulty = (message: string, field?: string): Row => ({
    line,
    cells: [...cells, text],
    fault: problem('error', 'bad-json', message, { line, field }),
  });
  if (text.trim() === '') return { line, cells };
  const parsed = parseObject(text);
  if (!parsed) return faulty('the line is not one whole, valid JSON object');

  for (const [key, value] of Object.entries(parsed)) {
    if (value === null) continue;
    const column = names.find(key);
    if (column === undefined) {
      const position = header.cells.indexOf(key);
      if (position >= 0) cells[position] = typeof value === 'string' ? value : JSON.stringify(value);
      continue;
    }
    const position = names.all.indexOf(column);
    if (cells[position] !== '') return faulty('two keys mean this field', names.label(column));
    if (typeof value !== 'string' && !Number.isSafeInteger(value)) {
      return faulty('the value must be text or a whole number', names.label(column));
    }
    cells[position] = String(value);
  }
  return names.all.some((_, position) => cells[position] !== '')
    ? { line, cells }
    : faulty('the object has none of the known keys');
}
