import { OTHER_WORKBOOK_BYTES, limitExceeded } from '../limits.js';
import { MemoryOutput } from '../output.js';
import { passwordProtected } from './format-error.js';
import type { PackageParts } from './package-parts.js';
import type { XmlCursor } from './xml-cursor.js';
import { ZipWriter } from './zip-writer.js';

const MANIFEST = 'META-INF/manifest.xml';
/** One tag can repeat a value billions of times, so each cell counts against the limit. */
const BYTES_PER_CELL = 8;

export async function isOds(parts: PackageParts): Promise<boolean> {
  const types = await parts.collect(parts.find(MANIFEST), (xml) =>
    xml.opens && xml.attribute(':full-path') === '/' ? xml.attribute(':media-type') : undefined,
  );
  return types.some((type) => type.includes('opendocument.spreadsheet'));
}

/** An ods file in the spelling that SheetJS reads right, and for each sheet whether it is hidden, which SheetJS does not tell. */
export async function repairOds(parts: PackageParts): Promise<{ bytes: Buffer; hidden: boolean[] }> {
  const content = parts.find('content.xml');
  if (!content) throw parts.damaged('content.xml is missing');
  const output = new MemoryOutput();
  const zip = new ZipWriter(await output.create('ods'));
  const repair = new ContentRepair();
  const entry = zip.create('content.xml');
  for await (const xml of parts.scan(content)) {
    while (xml.next()) repair.edit(xml);
    await entry.write(xml.take());
  }
  await entry.end();
  if (repair.filledCells * BYTES_PER_CELL > (parts.limits.otherWorkbookBytes ?? OTHER_WORKBOOK_BYTES))
    throw limitExceeded(parts.file, parts.limits, 'otherWorkbookBytes');
  // SheetJS wants both parts, though styles are optional. Reading them here holds them to their stated size.
  for (const name of [MANIFEST, 'styles.xml']) {
    const copy = zip.create(name);
    for await (const bytes of parts.find(name)?.read() ?? ['<styles/>']) await copy.write(bytes);
    await copy.end();
  }
  await zip.end();
  return { bytes: output.files.get('ods') ?? Buffer.alloc(0), hidden: repair.hidden };
}

export async function refuseEncryptedOds(parts: PackageParts): Promise<void> {
  const keys = await parts.collect(
    parts.find(MANIFEST),
    (xml) => xml.name === 'encryption-data' || undefined,
  );
  if (keys.length > 0) throw passwordProtected(parts.file);
}

class ContentRepair {
  readonly hidden: boolean[] = [];
  filledCells = 0;
  private rowRepeats = 1;
  private readonly hidingStyles = new Set<string | undefined>();
  private style: string | undefined;
  /** The style of each run of columns, with the number of the column after it. */
  private columns: { readonly end: number; readonly style: string | undefined }[] = [];
  private run = 0;
  private column = 0;

  edit(xml: XmlCursor): void {
    if (!xml.opens) return;
    const repeated = (): number => Number(xml.attribute(':number-columns-repeated') ?? 1);
    switch (xml.name) {
      case 'style':
        this.style = xml.attribute('style:name');
        return;
      case 'table-properties':
        if (xml.attribute(':display') === 'false') this.hidingStyles.add(this.style);
        return;
      case 'table':
        this.hidden.push(this.hidingStyles.has(xml.attribute(':style-name')));
        this.columns = [];
        return xml.replace(withEndTag(xml, xml.tag));
      case 'table-column': {
        const end = (this.columns.at(-1)?.end ?? 0) + repeated();
        return void this.columns.push({ end, style: xml.attribute(':default-cell-style-name') });
      }
      case 'table-row':
        this.column = this.run = 0;
        this.rowRepeats = Number(xml.attribute(':number-rows-repeated') ?? 1);
        return xml.replace(withEndTag(xml, xml.tag));
      case 'table-cell':
      case 'covered-table-cell':
        while ((this.columns[this.run]?.end ?? Infinity) <= this.column) this.run++;
        this.column += repeated();
        if (xml.attribute('office:value-type')) this.filledCells += repeated() * this.rowRepeats;
        if (xml.name === 'table-cell') this.editCell(xml, this.columns[this.run]?.style);
    }
  }

  /** SheetJS passes over `<cell/>` and over the format of a column. A number without a value makes it an error cell. */
  private editCell(xml: XmlCursor, columnStyle: string | undefined): void {
    const type = xml.attribute('office:value-type');
    const adding = (attribute: string): string => xml.tag.replace(/\/?>$/, (end) => ` ${attribute}${end}`);
    const isError = xml.attribute('calcext:value-type') === 'error';
    const lacksResult = !type && xml.tag.endsWith('/>') && xml.attribute(':formula') !== undefined;
    if (lacksResult) return xml.replace(withEndTag(xml, adding('office:value-type="float"')));
    if (isError)
      return xml.replace(withEndTag(xml, xml.tagWith({ 'office:value-type': 'float', 'office:value': '' })));
    if (!type || type === 'string' || type === 'void') return;
    const inherits = /^[\w.-]+$/.test(columnStyle ?? '') && xml.attribute(':style-name') === undefined;
    xml.replace(withEndTag(xml, inherits ? adding(`table:style-name="${columnStyle}"`) : xml.tag));
  }
}

const withEndTag = ({ prefix, name }: XmlCursor, tag: string): string =>
  tag.replace(/\/>$/, () => `></${prefix}${name}>`);
