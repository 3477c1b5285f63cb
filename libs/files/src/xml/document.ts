import type * as XmlBuilder from 'xmlbuilder2';
import { lazyModule } from '../package.js';
import { element, escapeXml, type XmlNode } from './writer.js';

type Builder = ReturnType<typeof XmlBuilder.create>;

const xmlbuilder = lazyModule<typeof XmlBuilder>('xmlbuilder2');

/** Marks the place in a document where `xmlFrame` leaves room for streamed records. */
export const RECORDS: XmlNode = element('records');

/** A whole document, indented, with its declaration. */
export function xmlDocument(root: XmlNode): string {
  const document = xmlbuilder().create({ version: '1.0', encoding: 'UTF-8' });
  append(document, root);
  return `${document.end({ prettyPrint: true })}\n`;
}

/** The text before and after `RECORDS`. Write the records between them with `serializeXml`. */
export function xmlFrame(root: XmlNode): { head: string; tail: string } {
  const [head, tail, ...more] = xmlDocument(root).split(/^ *<\?records ?\?>\n/m);
  if (head === undefined || tail === undefined || more.length > 0)
    throw new RangeError('RECORDS must occur once.');
  return { head, tail };
}

/**
 * xmlbuilder2 leaves alone whatever looks like an entity, so a literal `&amp;` would read back as `&`.
 * It therefore gets text that is escaped already, which it then passes through.
 */
function append(parent: Builder, node: XmlNode): void {
  if (node === RECORDS) return void parent.ins('records');
  const built = parent.ele(node.name);
  for (const [name, value] of Object.entries(node.attributes)) {
    if (value !== undefined) built.att(name, escapeXml(value));
  }
  if (typeof node.content !== 'string') {
    for (const child of node.content) if (child) append(built, child);
  } else if (node.content !== '') {
    // Its indenting would drop text that is all blank.
    built.txt(escapeXml(node.content).replace(/^\s/, (blank) => `&#${blank.charCodeAt(0)};`));
  }
}
