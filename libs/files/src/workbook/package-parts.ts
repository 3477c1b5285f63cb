import { posix } from 'node:path';
import { TextDecoder } from 'node:util';
import { sniffEncoding } from '../encoding.js';
import type { Limits } from '../limits.js';
import { InputError, errorCode } from '../problem.js';
import { XmlCursor } from './xml-cursor.js';
import type { ZipEntry } from './zip-archive.js';

export interface Relationship {
  readonly id: string;
  /** The last word of the type's URI, which the strict and the transitional format share: `worksheet`. */
  readonly type: string;
  readonly part: ZipEntry | undefined;
}

export const CONTENT_TYPES = '[Content_Types].xml';

/** Of sheets, relationships, formats or tables. Excel has room for 65,490 formats. */
const MOST_ITEMS = 250_000;

export function unreadableWorkbook(file: string, cause: string): InputError {
  const message = `this is not a readable xlsx, ods or zip file: it is damaged or cut off (${cause}); save it again`;
  return new InputError(file, 'bad-xlsx', message);
}

/** The parts of an Office file, found by the Open Packaging Conventions (ECMA-376, part 2). */
export class PackageParts {
  private readonly byName: ReadonlyMap<string, ZipEntry>;

  constructor(
    readonly file: string,
    readonly entries: readonly ZipEntry[],
    readonly limits: Limits,
  ) {
    this.byName = new Map(entries.map((entry) => [comparable(entry.name), entry]));
    if (this.byName.size < entries.length) throw this.damaged('two parts have the same name');
  }

  damaged(cause: string): InputError {
    return unreadableWorkbook(this.file, cause);
  }

  find(name: string): ZipEntry | undefined {
    return this.byName.get(comparable(name));
  }

  /** Of a part, or without one of the package itself. */
  async relationships(of?: ZipEntry): Promise<Relationship[]> {
    const { dir, base } = posix.parse(`/${of?.name ?? ''}`);
    return this.collect(this.find(`${dir}/_rels/${base}.rels`), (xml) => {
      if (!xml.opens || xml.name !== 'Relationship' || xml.attribute('TargetMode') === 'External') return;
      const target = (xml.attribute('Target') ?? '').replaceAll('\\', '/');
      return {
        id: xml.attribute('Id') ?? '',
        type: posix.basename(xml.attribute('Type') ?? ''),
        part: this.find(posix.resolve(dir, target)),
      };
    });
  }

  /** What `pick` makes of the part's tags. A part that is missing has none. */
  async collect<Item>(
    part: ZipEntry | undefined,
    pick: (xml: XmlCursor) => Item | undefined,
  ): Promise<Item[]> {
    const items: Item[] = [];
    if (!part) return items;
    for await (const xml of this.scan(part)) {
      while (xml.next()) {
        const item = pick(xml);
        if (item !== undefined && items.push(item) > MOST_ITEMS) throw xml.malformed('it has too many items');
      }
    }
    return items;
  }

  /** Yields the part's one cursor each time it has been fed. Step it to its end before asking for more. */
  async *scan(part: ZipEntry): AsyncGenerator<XmlCursor> {
    const xml = new XmlCursor(this.limits.xmlDepth, (cause) => this.damaged(`${part.name}: ${cause}`));
    let decoder: TextDecoder | undefined;
    for await (const bytes of part.read()) {
      const first = !decoder;
      decoder ??= new TextDecoder(charsetOf(bytes), { fatal: true });
      try {
        const text = decoder.decode(bytes, { stream: true });
        // The declaration names the encoding, which a rewritten part does not keep.
        xml.feed(first ? text.replace(/^\s*<\?xml\s[^>]*>\s*/, '') : text);
      } catch (error) {
        if (errorCode(error) !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
        throw xml.malformed(`it is not valid ${decoder.encoding.toUpperCase()}`);
      }
      yield xml;
    }
    xml.finish();
  }
}

/** Part names are URIs in which case does not count. */
function comparable(name: string): string {
  const decoded = name.replace(/(%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
  );
  return posix.resolve('/', decoded).toLowerCase();
}

function charsetOf(head: Buffer): string {
  const western = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)["']/i;
  return sniffEncoding(head)?.charset ?? western.exec(head.toString('latin1', 0, 100))?.[1] ?? 'utf-8';
}
