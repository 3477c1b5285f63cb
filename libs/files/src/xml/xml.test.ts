import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { encode } from '../charset.js';
import { bufferSource } from '../source.js';
import { RECORDS, xmlDocument, xmlFrame } from './document.js';
import { readXml, readXmlRecords } from './reader.js';
import { validateXml } from './validator.js';
import { element, leaf, serializeXml } from './writer.js';

const read = (xml) => readXml(bufferSource('f.xml', xml, 7));

describe('writing', () => {
  const piece = fc.constantFrom(
    ...'aü&<>"\' \t\r\n;#\u00a0😀',
    '&amp;',
    '&#10;',
    'AT&T;',
    ']]>',
    '<?records?>',
  );
  const text = fc.string({ unit: piece });

  test('xmlbuilder2 and the streaming writer both keep text exactly', async () => {
    await fc.assert(
      fc.asyncProperty(text, text, async (attribute, content) => {
        const node = element('p:a', { 'xmlns:p': 'urn:p', b: attribute }, [element('p:c', {}, content)]);
        for (const xml of [xmlDocument(node), serializeXml(node)]) {
          const root = await read(xml);
          expect([root.attributes, root.child('c').text]).toEqual([{ b: attribute }, content]);
        }
      }),
      { numRuns: 300 },
    );
  });

  test.each(['\x00', '\x1b', '\ud800', '\uffff'])('%j is refused by both', (character) => {
    expect(() => xmlDocument(leaf('a', character))).toThrow(RangeError);
    expect(() => serializeXml(element('a', { b: character }))).toThrow(RangeError);
  });

  test('a frame has room for records', async () => {
    const { head, tail } = xmlFrame(element('a', {}, [element('list', {}, [RECORDS]), leaf('end', 'x')]));
    const root = await read(head + serializeXml(leaf('r', '1')) + tail);
    expect([root.value('list', 'r'), root.value('end')]).toEqual(['1', 'x']);
  });
});

describe('reading', () => {
  test('records before a fault arrive, with their surroundings, and are not kept', async () => {
    const seen = [];
    const reading = async () => {
      const source = bufferSource('f.xml', '<a><id>7</id>\n<r>1</r>\n<r>2</r>\n<r></a>');
      for await (const records of readXmlRecords(source, ({ name }) => name === 'r')) seen.push(...records);
    };
    await expect(reading()).rejects.toThrow(/^f.xml, line 4: the XML is not well-formed/);
    expect(seen.map((r) => [r.text, r.line, r.parent.value('id'), r.parent.children.length])).toEqual([
      ['1', 2, '7', 1],
      ['2', 3, '7', 1],
    ]);
  });

  test.each([
    encode('<?xml version="1.0" encoding="ISO-8859-1"?><a>ü</a>', 'iso-8859-1'),
    encode('\ufeff<a>ü</a>', 'utf-16le'),
    encode('\ufeff\r\n<?xml version="1.0"?><a><![CDATA[ü]]></a>', 'utf-8'),
  ])('the encoding is followed (%#)', async (bytes) => expect((await read(bytes)).text).toBe('ü'));

  test.each([
    ['<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', /DOCTYPE/],
    ['<a>'.repeat(65), /deeper than 64/],
    [encode('<a>\nü</a>', 'iso-8859-1'), /line 2: the file has bytes that are not utf-8/],
    ['', /not well-formed/],
  ])('a refusal names its cause (%#)', (xml, message) => expect(read(xml)).rejects.toThrow(message));
});

describe('validating', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ibanwerk-'));
  const schema = join(folder, 'a.xsd');
  writeFileSync(
    schema,
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>',
  );
  afterAll(() => rmSync(folder, { recursive: true }));

  test('a valid document has no problems', async () => {
    expect(await validateXml(['<a>', Buffer.from('1</a>')], schema)).toEqual([]);
  });

  test('a violation names line and element', async () => {
    expect(await validateXml(['\n<a>x</a>'], schema)).toMatchObject([
      { code: 'schema', line: 2, field: 'a' },
    ]);
    expect(await validateXml(['<a>'], schema)).toHaveLength(1);
  });

  test('a missing schema is a fault of the settings', async () => {
    await expect(validateXml(['<a/>'], join(folder, 'none.xsd'))).rejects.toMatchObject({
      name: 'UsageError',
    });
  });
});

describe('what the reader keeps', () => {
  const recordsOf = async (xml) => {
    let count = 0;
    for await (const batch of readXmlRecords(bufferSource('f.xml', xml), ({ name }) => name === 'r'))
      count += batch.length;
    return count;
  };

  test.each([
    ['elements outside the records', `<d>${'<a/>'.repeat(250_000)}</d>`],
    ['elements in one record', `<d><r>${'<a/>'.repeat(250_000)}</r></d>`],
    ['attributes', `<d>${'<a b="" c="" e="" f=""/>'.repeat(50_000)}</d>`],
    ['text', `<d>${`<a>${'x'.repeat(12_000_000)}</a>`.repeat(3)}</d>`],
  ])('is bounded: a file with too much in %s is refused', (_what, xml) =>
    expect(recordsOf(xml)).rejects.toMatchObject({ problem: { code: 'limit', line: 1 } }),
  );

  test('does not grow with the records', async () =>
    expect(await recordsOf(`<d>${'<r><a/><a/></r>'.repeat(130_000)}</d>`)).toBe(130_001));

  test('tells of text beside children', async () => {
    const { children } = await read('<d><a>x<b/></a><a><b/>x</a><a> <b/> </a><a>x</a></d>');
    expect(children.map(({ hasStrayText }) => hasStrayText)).toEqual([true, true, false, false]);
  });
});

test('a tag with too many attributes is refused before its end', async () => {
  const attributes = Array.from({ length: 300_000 }, (_, number) => ` a${number}=""`).join('');
  await expect(readXml(bufferSource('f.xml', `<r${attributes} `))).rejects.toThrow(
    'f.xml, line 1: more than 250000 elements and attributes',
  );
});
