import { escapeXml } from '../xml/writer.js';

/** Of a tag or a text. A spreadsheet's cell holds 32,767 characters. */
const MOST_CHARACTERS = 1024 * 1024;
const [SPACE, BANG, QUOTE, APOSTROPHE, SLASH, COLON, LESS, EQUALS, GREATER, QUESTION] = [
  32, 33, 34, 39, 47, 58, 60, 61, 62, 63,
];
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
/** The start and end of what is neither a tag nor plain text. */
const SECTIONS = [
  ['<![CDATA[', ']]>'],
  ['<!--', '-->'],
  ['<?', '?>'],
] as const;

/**
 * Steps through the tags of XML that arrives in pieces, and can rewrite them while all else stays as it was.
 * Sheets need it: saxes cannot pause or copy, and is too slow for a million rows. A property test compares the two.
 */
export class XmlCursor {
  /** True at a start tag, false at an end tag. `<a/>` gives both. */
  opens = false;
  /** The element's name, without its prefix. */
  name = '';
  /** At an end tag: the text since the tag before it. */
  text = '';

  private xml = '';
  private start = 0;
  private end = 0;
  private fullName = '';
  private selfClosing = false;
  private hasRoot = false;
  private readonly ancestors: string[] = [];
  /** Where each attribute value of the tag has its two quotation marks. */
  private readonly quotes: number[] = [];
  private quoteCount = 0;
  private edited = '';
  private copied = 0;

  constructor(
    private readonly mostDepth: number,
    readonly malformed: (cause: string) => Error,
  ) {}

  /** Adds a piece, once `next` has returned false. */
  feed(piece: string): void {
    if (this.xml.length - this.end > MOST_CHARACTERS) throw this.malformed('a tag or text is too long');
    this.xml = this.xml.slice(this.end) + piece;
    this.start = this.end = this.copied = 0;
    this.edited = '';
  }

  /** Checks, after the last piece, that the document is whole. */
  finish(): void {
    if (!this.hasRoot || this.ancestors.length > 0) throw this.malformed('the XML is cut off');
  }

  /** Moves to the next tag; false if that needs another piece. */
  next(): boolean {
    this.start = this.end;
    if (this.selfClosing) {
      this.selfClosing = this.opens = false;
      this.text = '';
      this.ancestors.pop();
      return true;
    }
    const { xml } = this;
    let text = '';
    for (let at = this.end; ;) {
      const start = xml.charCodeAt(at) === LESS ? at : xml.indexOf('<', at);
      if (start < 0 || start + 1 >= xml.length) return false;
      if (start > at) text += this.unescape(xml.slice(at, start));
      const second = xml.charCodeAt(start + 1);
      if (second !== BANG && second !== QUESTION) {
        this.text = text;
        return second === SLASH ? this.endTag(start) : this.startTag(start);
      }
      const section = SECTIONS.find(([open]) => open.startsWith(xml.slice(start, start + open.length)));
      if (!section) throw this.malformed('the XML has a DOCTYPE');
      const [open, close] = section;
      const stop = xml.indexOf(close, start + open.length);
      if (stop < 0) return false;
      if (section === SECTIONS[0]) text += xml.slice(start + open.length, stop).replace(/\r\n?/g, '\n');
      at = stop + close.length;
    }
  }

  /** The name of the element around this one, without its prefix. */
  get parent(): string {
    return localName(this.ancestors[this.ancestors.length - (this.opens ? 2 : 1)] ?? '');
  }

  isWithin(name: string): boolean {
    return this.ancestors.some((ancestor) => ancestor.endsWith(name) && localName(ancestor) === name);
  }

  /** With its colon, or empty. */
  get prefix(): string {
    return this.fullName.slice(0, -this.name.length);
  }

  /** The tag as it is written. Empty at the end of `<a/>`. */
  get tag(): string {
    return this.xml.slice(this.start, this.end);
  }

  /** An attribute of the start tag. A name such as `:id` matches any prefix. */
  attribute(name: string): string | undefined {
    const index = this.findAttribute(name);
    if (index < 0) return undefined;
    return this.unescape(this.xml.slice((this.quotes[index] ?? 0) + 1, this.quotes[index + 1]));
  }

  /** The start tag with other values for attributes that it has. */
  tagWith(values: Readonly<Record<string, string | number>>): string {
    const changes = Object.entries(values).map(([name, value]) => ({ at: this.findAttribute(name), value }));
    let tag = '';
    let from = this.start;
    for (const { at, value } of changes.filter(({ at }) => at >= 0).sort((a, b) => a.at - b.at)) {
      tag += `${this.xml.slice(from, this.quotes[at])}"${escapeXml(String(value))}"`;
      from = (this.quotes[at + 1] ?? 0) + 1;
    }
    return tag + this.xml.slice(from, this.end);
  }

  /** Puts `xml` in the place of the tag. */
  replace(xml: string): void {
    this.edited += this.xml.slice(this.copied, this.start) + xml;
    this.copied = this.end;
  }

  /** Puts `xml` in the place of all that follows the tag which was replaced last, up to and with this one. */
  replaceSinceLast(xml: string): void {
    this.edited += xml;
    this.copied = this.end;
  }

  /** The XML up to here, with its replacements, less what was taken before. Take it before each `feed`. */
  take(): string {
    const xml = this.edited + this.xml.slice(this.copied, this.end);
    this.edited = '';
    this.copied = this.end;
    return xml;
  }

  private startTag(start: number): boolean {
    const { xml, quotes } = this;
    let at = start + 1;
    let colon = start;
    for (let code; at < xml.length; at++) {
      code = xml.charCodeAt(at);
      if (code <= SPACE || code === GREATER || code === SLASH) break;
      if (code === COLON) colon = at;
    }
    const nameEnd = at;
    let count = 0;
    for (let code; at < xml.length && (code = xml.charCodeAt(at)) !== GREATER; at++) {
      if (code === LESS) throw this.malformed('a tag is not closed');
      if (code !== QUOTE && code !== APOSTROPHE) continue;
      quotes[count++] = at++;
      while (at < xml.length && xml.charCodeAt(at) !== code) at++;
      quotes[count++] = at;
    }
    if (at >= xml.length) return false;
    this.quoteCount = count;
    this.name = xml.slice(colon + 1, nameEnd);
    this.fullName = colon === start ? this.name : xml.slice(start + 1, nameEnd);
    if (this.ancestors.push(this.fullName) > this.mostDepth)
      throw this.malformed(`elements are nested deeper than ${this.mostDepth}`);
    this.selfClosing = xml.charCodeAt(at - 1) === SLASH;
    this.opens = this.hasRoot = true;
    this.start = start;
    this.end = at + 1;
    return true;
  }

  private endTag(start: number): boolean {
    const { xml } = this;
    const stop = xml.indexOf('>', start);
    if (stop < 0) return false;
    const expected = this.ancestors.pop();
    const name = xml.slice(start + 2, stop);
    if (name !== expected && name.trimEnd() !== expected) throw this.malformed('its tags do not pair up');
    this.fullName = expected;
    this.name = localName(expected);
    this.opens = false;
    this.start = start;
    this.end = stop + 1;
    return true;
  }

  private findAttribute(name: string): number {
    const { xml } = this;
    for (let index = 0; index < this.quoteCount; index += 2) {
      let end = this.quotes[index] ?? 0;
      for (let code; (code = xml.charCodeAt(end - 1)) === EQUALS || code <= SPACE;) end--;
      const start = end - name.length;
      if (!xml.startsWith(name, start)) continue;
      if (name.charCodeAt(0) === COLON || xml.charCodeAt(start - 1) <= SPACE) return index;
    }
    return -1;
  }

  private unescape(text: string): string {
    if (!text.includes('&') && !text.includes('\r')) return text;
    return text.replace(/\r\n?|&(?:#x([\da-fA-F]+);|#(\d+);|(\w+);)?/g, (found, ...groups: string[]) => {
      if (found[0] === '\r') return '\n';
      const [hex, decimal, name = ''] = groups;
      const code = hex ? parseInt(hex, 16) : Number(decimal);
      const character = code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name);
      if (character === undefined) throw this.malformed('an & is not escaped');
      return character;
    });
  }
}

function localName(name: string): string {
  return name.length === 1 ? name : name.slice(name.indexOf(':') + 1);
}
