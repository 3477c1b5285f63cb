// libxmljs2 and libxml2-wasm give the same verdicts. Where libxmljs2 is not built, the comparisons are skipped; `.ci/run`
// makes sure that it is built there.
import { cpSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import fc from 'fast-check';
import { validateXml, validateXmlWith, xmlValidatorInUse } from 'ibanwerk/files';
import { bundledSchema } from 'ibanwerk/kowa';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { loadValidator } from '../../libs/files/src/xml/validator-libraries.js';
import {
  ANSWER,
  FILE_ERROR,
  REPORT_UUID,
  REQUEST,
  STORNO_UUID,
} from '../../libs/kowa/src/handbook.fixture.js';
import { scratchFolder } from '../harness/cli.js';

const wasm = await loadValidator('libxml2-wasm');
const native = await loadValidator('libxmljs2').catch(() => null);
const names = native ? ['libxml2-wasm', 'libxmljs2'] : ['libxml2-wasm'];

/** The wording differs a little between the two versions of libxml2, and so does how often one fault is reported. */
const places = (validate, xml) => [
  ...new Set(
    validate(Buffer.from(xml), bundledSchema()).problems.map(({ line, field }) => `${line} ${field}`),
  ),
];
const changed = (good, bad) => REQUEST.replace(good, bad);

describe.skipIf(!native)('both validators', () => {
  test.each([
    ['a request', REQUEST],
    ['an answer', ANSWER],
    ['a file error', FILE_ERROR],
    ['a byte-order mark', `\ufeff${REQUEST}`],
    ['45 letters of two bytes', changed('Schäfer', 'ä'.repeat(45))],
    ['a combining sequence', changed('Schäfer', 'A\u030b')],
  ])('accept %s', (_what, xml) => {
    expect([places(native, xml), places(wasm, xml)]).toEqual([[], []]);
  });

  test.each([
    ['a MeldUUID that occurs twice', changed(STORNO_UUID, REPORT_UUID)],
    ['46 letters', changed('Schäfer', 'ä'.repeat(46))],
    ['a Cyrillic name', changed('Schäfer', 'Шефер')],
    ['an unknown type', changed('_StornoType', '_LoeschType')],
    [
      'a fault beyond line 65,535',
      changed('<ELMAHeader>', `${'\n'.repeat(70_000)}$&`).replace('DE001', 'de001'),
    ],
    ['an undeclared prefix', changed('</verf:Kontoangabe>', '$&<x:a/>')],
    ['another root', '<a/>'],
  ])('refuse %s at the same place', (_what, xml) => {
    expect(places(wasm, xml)).not.toEqual([]);
    expect(places(wasm, xml)).toEqual(places(native, xml));
  });

  test.each([
    ['nothing', ''],
    ['a document that is cut off', REQUEST.slice(0, -30)],
    ['a control character', changed('Schäfer', '\x01')],
    ['bytes that are not UTF-8', Buffer.from(REQUEST, 'latin1')],
  ])('refuse %s', (_what, xml) => {
    expect([places(native, xml).length, places(wasm, xml).length]).toEqual([1, 1]);
  });

  test('agree when any value is changed, and when any element is dropped or repeated', () => {
    const leaves = [REQUEST, ANSWER].flatMap((xml) =>
      [...xml.matchAll(/(<\w[^>]*(?<!\/)>)([^<]*)(<\/[^>]+>)/g)].map((match) => ({ xml, match })),
    );
    const piece = fc.constantFrom('', ...'019aZäß -+.:T/@\n€Ш😀', '&amp;', '00', '\u0308');
    const change = fc.tuple(
      fc.constantFrom(...leaves),
      fc.nat(),
      fc.nat(2),
      piece,
      fc.constantFrom(1, 1, 1, 1, 0, 2),
    );
    const accepted = new Set();
    fc.assert(
      fc.property(change, ([{ xml, match }, position, dropped, added, times]) => {
        const [whole, open, text, close] = match;
        const at = position % (text.length + 1);
        const element = open + text.slice(0, at) + added + text.slice(at + dropped) + close;
        const document =
          xml.slice(0, match.index) + element.repeat(times) + xml.slice(match.index + whole.length);
        const found = places(wasm, document);
        accepted.add(found.length === 0);
        expect(found).toEqual(places(native, document));
      }),
      { numRuns: 200 },
    );
    expect(accepted).toEqual(new Set([true, false]));
  });
});

describe.each(names)('%s', (name) => {
  test('finds the parts of a schema in a folder with an awkward name', async () => {
    const folder = join(scratchFolder(), 'Bank Süd #1 100%');
    cpSync(dirname(bundledSchema()), folder, { recursive: true });
    expect(await validateXmlWith(name, [REQUEST], join(folder, basename(bundledSchema())))).toEqual([]);
  });

  test('gives the first 1000 faults', async () => {
    const schema = join(scratchFolder(), 'list.xsd');
    const list =
      '<complexType><sequence><element name="n" type="int" maxOccurs="unbounded"/></sequence></complexType>';
    writeFileSync(
      schema,
      `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a">${list}</element></schema>`,
    );
    const problems = await validateXmlWith(name, [`<a>${'<n>x</n>\n'.repeat(5000)}</a>`], schema);
    expect([problems.length, problems.at(-1)]).toMatchObject([1000, { line: 1000, field: 'n' }]);
  });

  test('reads no file that a document names, and refuses what is no schema', async () => {
    const file = join(scratchFolder(), 'name.txt');
    writeFileSync(file, 'Schäfer');
    const xml = changed('Schäfer', '&name;').replace(
      /<\w/,
      `<!DOCTYPE a [<!ENTITY name SYSTEM "${file}">]>$&`,
    );
    expect(await validateXmlWith(name, [xml], bundledSchema())).not.toEqual([]);
    await expect(validateXmlWith(name, [REQUEST], file)).rejects.toThrow('cannot be used');
  });
});

describe('the choice', () => {
  afterEach(() => vi.unstubAllEnvs());

  test('is libxmljs2 wherever it loads', async () => {
    expect((await xmlValidatorInUse(bundledSchema())).name).toBe(names.at(-1));
  });

  test('is libxml2-wasm elsewhere', async () => {
    vi.stubEnv('NODE_OPTIONS', '--no-addons');
    const skipped = [expect.stringMatching(/^libxmljs2 (is not installed|does not load)/)];
    expect(await xmlValidatorInUse(bundledSchema())).toEqual({ name: 'libxml2-wasm', skipped });
    expect(await validateXml([changed('DE001', 'de001')], bundledSchema())).toMatchObject([
      { field: 'IBAN' },
    ]);
  });

  test('fails with both causes if neither runs', async () => {
    vi.stubEnv('NODE_OPTIONS', '--no-addons --jitless');
    await expect(validateXml([REQUEST], bundledSchema())).rejects.toThrow(
      /libxmljs2 .*; libxml2-wasm does not load/,
    );
  });
});
