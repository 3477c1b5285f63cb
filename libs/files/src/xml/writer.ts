/** An element to be written. Names carry their prefix; namespaces are declared as attributes. */
export interface XmlNode {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** Text or child elements. An attribute or child that is null or undefined is left out. */
  readonly content: string | readonly (XmlNode | null | undefined)[];
}

export function element(
  name: string,
  attributes: XmlNode['attributes'] = {},
  content: XmlNode['content'] = [],
): XmlNode {
  return { name, attributes, content };
}

/** An element of text, or nothing where there is no text. */
export function leaf(name: string, text: string | null | undefined): XmlNode | null {
  return text ? { name, attributes: {}, content: text } : null;
}

const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const NEEDS_CARE = /[^ !#-%'-;=?-\ud7ff]/;

// Tabs and line ends are escaped too, since a parser would otherwise normalise them.
const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

export function isXmlText(text: string): boolean {
  return !NOT_XML.test(text);
}

/** For text and attribute values. Throws a RangeError for a character that XML cannot carry. */
export function escapeXml(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  if (!isXmlText(text)) throw new RangeError('The text has a character that XML cannot carry.');
  return text.replace(/[&<>"\t\n\r]/g, (character) => ESCAPES[character] ?? character);
}

/** One element on one line. For long lists of records, where xmlbuilder2 takes twenty times as long. */
export function serializeXml({ name, attributes, content }: XmlNode): string {
  let xml = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) xml += ` ${key}="${escapeXml(value)}"`;
  }
  let inner = '';
  if (typeof content === 'string') inner = escapeXml(content);
  else for (const child of content) if (child) inner += serializeXml(child);
  return inner === '' ? `${xml}/>` : `${xml}>${inner}</${name}>`;
}
