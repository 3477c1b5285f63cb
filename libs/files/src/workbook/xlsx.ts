import { limitExceeded } from '../limits.js';
import { appendColumns } from './append-columns.js';
import { SharedStrings, unescapeCellString } from './cell-strings.js';
import type { CellContext } from './cell-value.js';
import { readFormats } from './number-format.js';
import { CONTENT_TYPES, type PackageParts } from './package-parts.js';
import { readLayout } from './sheet-layout.js';
import { readRows } from './sheet-rows.js';
import type { Workbook, Worksheet } from './workbook.js';
import type { ZipEntry } from './zip-archive.js';

/** Reads the list of sheets from the workbook's `main` part. All else is read when it is first needed. */
export async function openXlsx(parts: PackageParts, main: ZipEntry): Promise<Omit<Workbook, 'format'>> {
  const { file, limits } = parts;
  if (parts.entries.reduce((sum, { size }) => sum + size, 0) > limits.xlsxBytes)
    throw limitExceeded(file, limits, 'xlsxBytes');

  let date1904 = false;
  const tabs = await parts.collect(main, (xml) => {
    if (!xml.opens) return;
    if (xml.name === 'workbookPr' && xml.parent === 'workbook')
      date1904 = /^\s*(1|true)\s*$/i.test(xml.attribute('date1904') ?? '');
    if (xml.name !== 'sheet' || xml.parent !== 'sheets') return;
    const hidden = /hidden/i.test(xml.attribute('state') ?? '');
    return { name: unescapeCellString(xml.attribute('name') ?? ''), hidden, id: xml.attribute(':id') };
  });

  const relationships = await parts.relationships(main);
  const related = (type: string): ZipEntry | undefined => {
    const relationship = relationships.find((other) => other.type === type);
    // Some programs give these parts their usual names, and no relationship.
    return relationship?.part ?? parts.find(`${main.name}/../${type}.xml`);
  };
  const context = once(async (): Promise<CellContext> => ({
    strings: await SharedStrings.read(parts, related('sharedStrings')),
    formats: await readFormats(parts, related('styles')),
    date1904,
  }));

  const byId = new Map(relationships.map((relationship) => [relationship.id, relationship]));
  const used = new Set<ZipEntry>();
  const sheets = tabs.flatMap(({ name, hidden, id = '' }, tab): Worksheet[] => {
    const { type = 'worksheet', part } = byId.get(id) ?? {};
    // Excel lists a module of old macros as a hidden sheet without a part.
    if (type !== 'worksheet' || (hidden && !part)) return [];
    if (!part || used.has(part)) throw parts.damaged(`sheet ${tab + 1} is missing`);
    used.add(part);
    const layout = once(() => readLayout(parts, part));
    return [
      {
        name,
        hidden,
        async *rows() {
          yield* readRows(parts, part, await context(), (await layout()).merges);
        },
        appendColumns: async (sink, added) =>
          appendColumns({ parts, main, tab, part, layout: await layout() }, sink, added),
      },
    ];
  });
  return { extension: (await hasMacros(parts)) ? '.xlsm' : '.xlsx', sheets };
}

async function hasMacros(parts: PackageParts): Promise<boolean> {
  const found = await parts.collect(parts.find(CONTENT_TYPES), (xml) =>
    xml.opens && /macroEnabled\.main\+xml$/i.test(xml.attribute('ContentType') ?? '') ? true : undefined,
  );
  return found.length > 0;
}

function once<Result>(make: () => Promise<Result>): () => Promise<Result> {
  let made: Promise<Result> | undefined;
  return () => (made ??= make());
}
