import type * as Saxes from 'saxes';
import type { Charset } from '../charset.js';
import { sniffEncoding } from '../encoding.js';
import { DEFAULT_LIMITS, formatBytes, limitExceeded, type Limits } from '../limits.js';
import { readText } from '../lines.js';
import { lazyModule } from '../package.js';
import { InputError } from '../problem.js';
import { readHead, type Source } from '../source.js';

const saxes = lazyModule<typeof Saxes>('saxes');

/** An element that was read. Elements and attributes go by their local names, so prefixes do not matter. */
export class XmlElement {
  readonly children: XmlElement[] = [];
  /** As written, blanks included. Empty for an element that has children. */
  text = '';
  /** True if text other than blanks stood beside the element's children. That text is not kept. */
  hasStrayText = false;
  /** How many characters of the file were read at the end of the start tag. It tells the order of elements. */
  offset = 0;

  constructor(
    readonly name: string,
    readonly namespace: string,
    readonly attributes: Readonly<Record<string, string>>,
    readonly line: number,
    readonly parent: XmlElement | null,
  ) {}

  /** The first descendant on a path of names. */
  child(...path: string[]): XmlElement | undefined {
    return path.reduce<XmlElement | undefined>(
      (at, name) => at?.children.find((child) => child.name === name),
      this,
    );
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** The trimmed text of `child(...path)`. */
  value(...path: string[]): string | undefined {
    return this.child(...path)?.text.trim();
  }
}

const DECLARED_CHARSETS: Record<string, Charset> = {
  'utf-8': 'utf-8',
  utf8: 'utf-8',
  'us-ascii': 'utf-8',
  // Real UTF-16 was recognised by its bytes. This one was declared by .NET's StringWriter and saved as UTF-8.
  'utf-16': 'utf-8',
  'iso-8859-1': 'iso-8859-1',
  latin1: 'iso-8859-1',
  'iso-8859-15': 'iso-8859-15',
  'windows-1252': 'windows-1252',
  cp1252: 'windows-1252',
};

/** No text, comment or tag of the formats read here comes near this. It keeps a damaged file from filling memory. */
const LONGEST_RUN = 16 * 1024 * 1024;

/** What may be in memory at one time: the open record and all that stands around it. Attributes count as nodes. */
const MOST_KEPT = { nodes: 250_000, characters: 32 * 1024 * 1024 };

/**
 * Gives an element its own copies of its strings. In V8, a string that was cut from a chunk keeps the whole chunk
 * in memory, and one that was joined from many pieces takes some 32 bytes for each.
 */
function detach(element: XmlElement): void {
  const { name, namespace, attributes, text } = element;
  Object.assign(element, structuredClone({ name, namespace, attributes, text }));
}

/**
 * The text and the tag that saxes is in the middle of. These fields are private, and tests fail if
 * they go. Its event for attributes is no way out: one more handler slows all parsing.
 */
interface Unfinished {
  text: string;
  readonly attribList: readonly unknown[];
}

/** saxes adds a piece to its text for each entity and each CR. After so many characters, the pieces are made one. */
const JOIN_EVERY = 2 * 1024 * 1024;

/** Drops the text that stands before, between or after an element's children. */
function dropText(element: XmlElement): void {
  if (element.text !== '' && element.text.trim() !== '') element.hasStrayText = true;
  element.text = '';
}

async function charsetOf(source: Source): Promise<Charset> {
  const head = await readHead(source, 512);
  const marked = sniffEncoding(head);
  if (marked) return marked.charset;
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(head.toString('latin1'))?.[1] ?? 'utf-8';
  const charset = DECLARED_CHARSETS[declared.toLowerCase()];
  if (charset) return charset;
  throw new InputError(source.name, 'encoding', `the encoding ${declared} is not supported; use UTF-8`, {
    line: 1,
  });
}

/**
 * Streams XML that others wrote. Yields, in batches, each element for which `isRecord` holds, as it closes, and
 * last of all the root. A record is not kept among its parent's children, so memory stays flat; `parent` leads to
 * what stands around it. Records before a fault are still yielded. A DOCTYPE is refused, and so is a
 * file with more than MOST_KEPT within one record or outside the records.
 */
export async function* readXmlRecords(
  source: Source,
  isRecord: (element: XmlElement) => boolean,
  limits: Limits = DEFAULT_LIMITS,
): AsyncGenerator<XmlElement[]> {
  const charset = await charsetOf(source);
  const parser = new (saxes().SaxesParser)({ xmlns: true });
  const unfinished = parser as unknown as Unfinished;
  const done: XmlElement[] = [];
  let open: XmlElement | null = null;
  let depth = 0;
  const kept = { nodes: 0, characters: 0 };
  /** By depth: what was kept before the open element started. A record gives back all above that. */
  const keptBefore = { nodes: [0], characters: [0], fresh: [0] };
  /** The elements from the current chunk that stay among their parent's children. */
  const fresh: XmlElement[] = [];
  let sinceTag = 0;
  let sinceJoin = 0;
  let lastRecordEnd = -1;
  let skippedLines = 0;
  const line = (): number => parser.line + skippedLines;
  const refuse = (code: string, message: string): never => {
    throw new InputError(source.name, code, message, { line: line() });
  };
  const keep = (nodes: number, characters: number): void => {
    if ((kept.nodes += nodes) > MOST_KEPT.nodes)
      refuse('limit', `more than ${MOST_KEPT.nodes} elements and attributes are in one record or around it`);
    if ((kept.characters += characters) > MOST_KEPT.characters)
      refuse(
        'limit',
        `more than ${formatBytes(MOST_KEPT.characters)} of text are in one record or around it`,
      );
  };
  const addText = (text: string): void => {
    if (open) open.text += text;
  };

  parser.on('doctype', () => refuse('doctype', 'a DOCTYPE is not allowed'));
  parser.on('error', ({ message }) => {
    // saxes closes an element at a wrong end tag, and only then complains.
    if (lastRecordEnd === parser.position && message.includes('unexpected close tag')) done.pop();
    refuse('bad-xml', `the XML is not well-formed: ${message.replace(/^\d+:\d+: /, '')}`);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', (tag) => {
    if (++depth > limits.xmlDepth) throw limitExceeded(source.name, limits, 'xmlDepth', { line: line() });
    keptBefore.nodes[depth] = kept.nodes;
    keptBefore.characters[depth] = kept.characters;
    keptBefore.fresh[depth] = fresh.length;
    keep(1, tag.name.length);
    const attributes: Record<string, string> = {};
    for (const key in tag.attributes) {
      const attribute = tag.attributes[key];
      keep(1, key.length + (attribute?.value.length ?? 0));
      if (attribute && key !== 'xmlns' && attribute.prefix !== 'xmlns')
        attributes[attribute.local] = attribute.value;
    }
    if (open) dropText(open);
    open = new XmlElement(tag.local, tag.uri, attributes, line(), open);
    open.offset = parser.position;
    sinceTag = 0;
  });
  parser.on('closetag', () => {
    if (!open) return;
    if (open.children.length > 0) dropText(open);
    if (open.parent && !isRecord(open)) {
      keep(0, open.text.length);
      open.parent.children.push(open);
      fresh.push(open);
    } else {
      kept.nodes = keptBefore.nodes[depth] ?? 0;
      kept.characters = keptBefore.characters[depth] ?? 0;
      fresh.length = keptBefore.fresh[depth] ?? 0;
      done.push(open);
      lastRecordEnd = parser.position;
    }
    open = open.parent;
    depth--;
  });

  let started = false;
  try {
    for await (let text of readText(source, charset)) {
      if (!started) {
        // Editors and mail put empty lines before the declaration, which XML forbids.
        const rest = text.trimStart();
        skippedLines += text.slice(0, text.length - rest.length).split('\n').length - 1;
        text = rest;
        started = rest !== '';
      }
      const undecodable = text.indexOf('\ufffd');
      sinceTag += text.length;
      parser.write(undecodable < 0 ? text : text.slice(0, undecodable));
      if (undecodable >= 0)
        refuse('encoding', `the file has bytes that are not ${charset}; save it as UTF-8`);
      if (sinceTag > LONGEST_RUN)
        refuse('limit', `more than ${formatBytes(LONGEST_RUN)} are between two tags`);
      fresh.splice(0).forEach(detach);
      keptBefore.fresh.fill(0);
      if ((sinceJoin += text.length) > JOIN_EVERY) {
        unfinished.text = structuredClone(unfinished.text);
        sinceJoin = 0;
      }
      if (unfinished.attribList.length > MOST_KEPT.nodes) keep(unfinished.attribList.length, 0);
      if (done.length > 0) yield done.splice(0);
    }
    parser.close();
  } catch (error) {
    if (done.length > 0) yield done;
    throw error;
  }
}

/** A small document, whole. */
export async function readXml(source: Source, limits: Limits = DEFAULT_LIMITS): Promise<XmlElement> {
  let root: XmlElement | undefined;
  for await (const elements of readXmlRecords(source, () => false, limits)) root = elements.at(-1);
  if (!root) throw new InputError(source.name, 'bad-xml', 'the file holds no XML element');
  return root;
}
