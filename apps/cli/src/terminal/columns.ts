export type Row = readonly (string | number)[];

/** The rows as lines, with each column as wide as its widest cell. */
export function columns(rows: readonly Row[], indent: string = ''): string {
  const width = (column: number): number =>
    rows.reduce((most, row) => Math.max(most, `${row[column]}`.length), 0);
  const widths = rows[0]?.map((_, column) => width(column)) ?? [];
  const line = (row: Row): string =>
    row.map((cell, column) => `${cell}`.padEnd(widths[column] ?? 0)).join('  ');
  return rows.map((row) => `${indent}${line(row)}`.trimEnd()).join('\n');
}
