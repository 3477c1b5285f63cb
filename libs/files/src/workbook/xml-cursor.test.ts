import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { XmlCursor } from './xml-cursor.js';

const joined = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((all) => all.join(''));
const text = joined(
  'ä😀',
  ' ',
  '\r\n',
  '>',
  '"',
  '&amp;',
  '&#13;',
  '&#x1F600;',
  '<![CDATA[<a>&amp;\r]]>',
  '<!-- <b> -->',
  '<?a <?>',
);
const attributes = fc
  .subarray([' r="A1"', "\n t = 'a>\"b'", ' rr="&lt;/"', ' x:r="r=\'2\'"'])
  .map((all) => all.join(''));
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('c', 'row', 'x:c'),
      attributes,
      fc.option(tie('content'), { freq: 3 }),
      joined(' ', '\n'),
    )
    .map(
      ([name, given, content, gap]) =>
        `<${name}${given}${gap}${content === null ? '/>' : `>${content}</${name}${gap}>`}`,
    ),
  content: fc
    .array(fc.oneof({ maxDepth: 4 }, text, tie('element')), { maxLength: 3 })
    .map((all) => all.join('')),
}));

function bySaxes(xml) {
  const parser = new SaxesParser();
  const tags = [];
  let since = '';
  const add = (tag, ...rest) => (tags.push([tag.name.replace('x:', ''), ...rest]), (since = ''));
  parser.on('text', (more) => (since += more));
  parser.on('cdata', (more) => (since += more));
  parser.on('opentag', (tag) => add(tag, tag.attributes.r, tag.attributes.t, tag.attributes['x:r']));
  parser.on('closetag', (tag) => add(tag, since));
  parser.write(xml).close();
  return tags;
}

function byCursor(xml, pieceLength = xml.length) {
  const cursor = new XmlCursor(64, (cause) => new Error(cause));
  const tags = [];
  let copy = '';
  for (let at = 0; at < xml.length; at += pieceLength) {
    cursor.feed(xml.slice(at, at + pieceLength));
    while (cursor.next())
      tags.push([
        cursor.name,
        ...(cursor.opens ? ['r', 't', ':r'].map((name) => cursor.attribute(name)) : [cursor.text]),
      ]);
    copy += cursor.take();
  }
  cursor.finish();
  return { tags, copy };
}

test('it reads what saxes reads, and copies it unchanged, however the pieces fall', () => {
  fc.assert(
    fc.property(element, fc.integer({ min: 1, max: 40 }), (xml, pieceLength) => {
      expect(byCursor(xml, pieceLength)).toEqual({ tags: bySaxes(xml), copy: xml });
    }),
    { numRuns: 300 },
  );
});

test.each([
  ['<a><b></a></b>', 'do not pair up'],
  ['<a><b>', 'cut off'],
  ['text', 'cut off'],
  ['<a <b>', 'not closed'],
  ['<a>A & B</a>', 'not escaped'],
  ['<a>&#1114112;</a>', 'not escaped'],
  ['<!DOCTYPE a [<!ENTITY e "e">]><a/>', 'DOCTYPE'],
  ['<a>'.repeat(65), 'nested deeper than 64'],
  [`<a>${'x'.repeat(2 ** 21)}</a>`, 'too long'],
])('malformed XML is refused (%#)', (xml, cause) => {
  expect(() => byCursor(xml, 65_536)).toThrow(cause);
});
