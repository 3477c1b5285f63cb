import { escapeXml } from '../xml/writer.js';
import { parseRange, rangeName } from './cell-address.js';
import { escapeCellString, unescapeCellString } from './cell-strings.js';
import type { PackageParts } from './package-parts.js';
import { widenedFilter, type Placement } from './sheet-editor.js';
import type { XmlCursor } from './xml-cursor.js';
import type { ZipEntry } from './zip-archive.js';

/** A range that is formatted as a table, and how it takes in the added columns. */
export interface WidenedTable {
  readonly part: ZipEntry;
  /** The added columns' names. No two columns of a table may have the same. */
  readonly header: readonly string[];
  readonly edit: (xml: XmlCursor) => void;
}

/**
 * The table that ends right before the added columns, if there is one. 'fixed' if the list is a table that cannot
 * take them in: one that a query fills, or one with other cells between it and them.
 */
export async function widenTable(
  parts: PackageParts,
  sheet: ZipEntry,
  placement: Placement,
  header: readonly string[],
): Promise<WidenedTable | 'fixed' | undefined> {
  let holdsList = false;
  const tables = (await parts.relationships(sheet)).filter(({ type }) => type === 'table');
  for (const part of new Set(tables.flatMap(({ part }) => part ?? []))) {
    let fits = false;
    const columns = await parts.collect(part, (xml) => {
      if (!xml.opens) return;
      if (xml.name === 'table') {
        fits = canGrow(xml, placement);
        const range = parseRange(xml.attribute('ref'));
        const firstRow = placement.headerLine + 1;
        holdsList ||= range !== null && range.top <= firstRow && firstRow <= range.bottom;
      }
      if (xml.name !== 'tableColumn') return;
      return { id: Number(xml.attribute('id')), name: unescapeCellString(xml.attribute('name') ?? '') };
    });
    if (!fits) continue;
    const names = unusedNames(header, new Set(columns.map(({ name }) => name.toLowerCase())));
    const lastId = columns.reduce((most, { id }) => Math.max(most, id || 0), 0);
    const edit = (xml: XmlCursor): void => {
      if (xml.name === 'tableColumns') {
        const column = (name: string, index: number): string =>
          `<${xml.prefix}tableColumn id="${lastId + 1 + index}" name="${escapeXml(escapeCellString(name))}"/>`;
        const count = columns.length + names.length;
        xml.replace(xml.opens ? xml.tagWith({ count }) : names.map(column).join('') + xml.tag);
      } else if (xml.opens && (xml.name === 'table' || xml.name === 'autoFilter')) {
        const range = widenedFilter(parseRange(xml.attribute('ref')), placement);
        if (range) xml.replace(xml.tagWith({ ref: rangeName(range) }));
      }
    };
    return { part, header: names, edit };
  }
  return holdsList ? 'fixed' : undefined;
}

function canGrow(table: XmlCursor, { headerLine, first }: Placement): boolean {
  const range = parseRange(table.attribute('ref'));
  return (
    range?.top === headerLine &&
    range.right === first - 1 &&
    table.attribute('headerRowCount') !== '0' &&
    (table.attribute('tableType') ?? 'worksheet') === 'worksheet'
  );
}

/** Numbers a name that is taken, as Excel does: `IBAN2`. */
function unusedNames(names: readonly string[], taken: Set<string>): string[] {
  return names.map((name) => {
    let unused = name;
    for (let number = 2; taken.has(unused.toLowerCase()); number++) unused = `${name}${number}`;
    taken.add(unused.toLowerCase());
    return unused;
  });
}
