import type { Line } from '../lines.js';
import { InputError, problem } from '../problem.js';
import type { Row } from './csv.js';
import { ColumnNames } from './header.js';
import type { Roles } from './roles.js';

function parseObject(text: string): object | null {
  try {
    const parsed: unknown = JSON.parse(text);
    return typeof parsed === 'object' && !Array.isArray(parsed) ? parsed : null;
  } catch {
    return null;
  }
}

/** Refuses JSON in another form than one object on each line, which would else be taken for CSV. */
export function refuseOtherJson(file: string, top: readonly Line[]): void {
  const lines = top.filter(({ text }) => text.trim() !== '');
  if (/^\s*(\[\s*\{|\{ *\n)/.test(lines.map(({ text }) => text).join('\n'))) {
    const message = 'this is one JSON document; write JSON Lines, with one whole object on each line';
    throw new InputError(file, 'bad-json', message);
  }
  const line = lines[0]?.number;
  if (!isJsonLines(lines) && lines.some(({ text }) => parseObject(text))) {
    const message = `line ${line} is not a JSON object; JSON Lines has one on each line, and no title or comment`;
    throw new InputError(file, 'bad-json', message, { line });
  }
}

export const isJsonLines = (top: readonly Line[]): boolean =>
  /^\s*\{\s*"/.test(top.find(({ text }) => text.trim() !== '')?.text ?? '');

export interface JsonLayout<Column extends string> {
  /** The known columns, then the other keys of the first lines, so that a reader can warn of a misspelt one. */
  readonly header: Row;
  readonly names: ColumnNames<Column>;
  /** The key that the first lines use for each role. */
  readonly keys: ReadonlyMap<Column, string>;
}

/** Each line may use any of a column's names. Other keys get their role as the headers of a table do. */
export function jsonLayout<Column extends string>(
  top: readonly Line[],
  roles: Roles<Column>,
): JsonLayout<Column> {
  const all = [...new Set(top.flatMap(({ text }) => Object.keys(parseObject(text) ?? {})))];
  const meaning = (key: string): string => (roles.chosen.size > 0 ? key : (roles.names.find(key) ?? key));
  const cells = all.filter((key) => all.find((other) => meaning(other) === meaning(key)) === key);
  const row = { line: 0, cells };
  const positions = roles.positions(row, roles.candidates(row, []), []);
  const keys = new Map([...positions].map(([role, position]) => [role, cells[position] ?? '']));

  const namesOf = (role: Column): string[] => {
    const listed = roles.chosen.has(role) ? [] : roles.spec.columns[role];
    const key = keys.get(role);
    const free = listed.filter((name) =>
      [...keys].every(([other, taken]) => other === role || taken !== name),
    );
    return key === undefined ? free : [...free, key];
  };
  const columns = roles.names.all
    .map((role) => [role, namesOf(role)] as const)
    .filter(([, list]) => list.length > 0);
  const spec = { ...roles.spec, columns: Object.fromEntries(columns) as Record<Column, string[]> };
  const names = new ColumnNames(roles.file, spec);
  const others = all.filter((key) => names.find(key) === undefined);
  return {
    header: { line: 0, cells: [...names.all.map((role) => names.label(role)), ...others] },
    names,
    keys,
  };
}

/** One object a line, as a row under the layout's header. A faulty line is kept whole, in a cell past the header. */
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
