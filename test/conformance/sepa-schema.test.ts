// Breaks valid orders element by element. Whatever the DK's schema GBIC 5 then refuses, the reader must report as an error.
import { readFileSync } from 'node:fs';
import { InputError } from 'ibanwerk/files';
import { XmlDocument, XmlValidateError, XsdValidator } from 'libxml2-wasm';
import { describe, expect, test } from 'vitest';
import { read } from '../../libs/payments/src/reading.fixture.js';
import { referencePath } from './reference.js';
import { flatten, orderWith, readDeclarations, serialize, type Node } from './sepa-orders-from-schema.js';

type Breach = (node: Node, siblings: Node[]) => unknown;

const UNKNOWN: Node = { name: 'Xtra', attributes: '', text: 'x', children: [] };
const moved =
  (to: (at: number, count: number) => number): Breach =>
  (node, siblings) => {
    const at = siblings.indexOf(node);
    siblings.splice(to(at, siblings.length), 0, ...siblings.splice(at, 1));
  };

const OF_ANY_ELEMENT: Record<string, Breach> = {
  removed: (node, siblings) => siblings.splice(siblings.indexOf(node), 1),
  doubled: (node, siblings) => siblings.splice(siblings.indexOf(node), 0, node),
  tripled: (node, siblings) => siblings.splice(siblings.indexOf(node), 0, node, node),
  'after its neighbour': moved((at) => at + 1),
  'at the end': moved((_at, count) => count),
  renamed: (node) => (node.name += 'X'),
  emptied: (node) => Object.assign(node, { text: '', children: [] }),
  'with an unknown child': (node) => node.children.push(UNKNOWN),
  'within itself': (node) => node.children.push(structuredClone(node)),
  'with an unknown attribute': (node) => (node.attributes += ' Xtra="x"'),
  'in another namespace': (node) => (node.attributes += ' xmlns="urn:other"'),
  'with more text': (node) => (node.text += 'x'),
};

const withText =
  (text: (sound: string) => string): Breach =>
  (node) =>
    (node.text = text(node.text));

const OF_TEXT: Record<string, Breach> = {
  // One more than each of the schema's greatest lengths.
  ...Object.fromEntries(
    [5, 17, 35, 36, 71, 141, 321, 1026].map((length) => [
      `of ${length} characters`,
      withText(() => 'A'.repeat(length)),
    ]),
  ),
  ...Object.fromEntries(['ZZZZ', 'Ä_1'].map((text) => [text, withText(() => text)])),
  'in lower case': withText((sound) => sound.toLowerCase()),
  shortened: withText((sound) => sound.slice(0, -1)),
  'after a blank': withText((sound) => ` ${sound}`),
  'before a no-break space': withText((sound) => `${sound}\u00a0`),
};

/** Further wrong values, for the texts that look like this. */
const NEAR_MISSES: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^12\.50$/, ['0.00', '-12.50', '12.501', '12,50', '1.25e1', '1000000000.00']],
  [/^1$/, ['+1', '1.0', '0000000000000001']],
  [
    /^2026-03-02$/,
    ['2026-02-30', '02.03.2026', '2026-3-2', '2026-03-02T09:30:00', '2026-03-02+15:00', '0000-03-02'],
  ],
  [
    /T09/,
    ['2026-03-02', '2026-03-02T25:00:00', '2026-03-02T09:60:00', '2026-03-02T09:30', '2026-03-02 09:30:00'],
  ],
  [/^(true|false)$/, ['TRUE', 'yes']],
  [/^(TRF|DD)$/, ['TRA', 'CHK']],
  [/^(SEPA|CORE|RCUR|SLEV)$/, ['URGP', 'COR1', 'RPRE', 'SHAR']],
];

const OF_AMOUNT: Record<string, Breach> = Object.fromEntries(
  ['', ' Ccy="USD"', ' Ccy="eur"', ' Ccy=""'].map((attributes) => [
    `with the attributes "${attributes}"`,
    (node: Node) => (node.attributes = attributes),
  ]),
);

function breachesOf({ name, text }: Node, alternatives: readonly Node[]): [string, Breach][] {
  const misses = NEAR_MISSES.find(([sound]) => sound.test(text))?.[1] ?? [];
  return Object.entries({
    ...OF_ANY_ELEMENT,
    ...(text && OF_TEXT),
    ...Object.fromEntries(misses.map((miss) => [miss, withText(() => miss)])),
    ...(name === 'InstdAmt' && OF_AMOUNT),
    ...Object.fromEntries(
      alternatives.map((other) => [
        `beside ${other.name}`,
        (_: Node, siblings: Node[]) => siblings.push(other),
      ]),
    ),
  });
}

async function errorsIn(xml: string): Promise<string[]> {
  try {
    return (await read(Buffer.from(xml))).found.filter((found) => !found.endsWith('?'));
  } catch (error) {
    if (error instanceof InputError) return [error.problem.code];
    throw error;
  }
}

describe.each(['pain.001.001.09', 'pain.008.001.08'])('%s', async (version) => {
  const path = referencePath('payments', 'xsd', 'dk', `${version}_GBIC_5.xsd`);
  const root = await readDeclarations(path);
  const declarations = flatten(root);
  const validator = XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(path)));
  const xmlOf = (document: Node) =>
    serialize(document).replace('>', ` xmlns="urn:iso:std:iso:20022:tech:xsd:${version}">`);

  function isValid(xml: string): boolean {
    const document = XmlDocument.fromString(xml);
    try {
      validator.validate(document);
      return true;
    } catch (error) {
      if (error instanceof XmlValidateError) return false;
      throw error;
    } finally {
      document.dispose();
    }
  }

  test('every element of the schema is taken without an error', async () => {
    expect(declarations.length).toBeGreaterThan(200);
    for (const { path } of declarations) {
      const xml = xmlOf(orderWith(root, path).document);
      expect([path, isValid(xml), await errorsIn(xml)]).toEqual([path, true, []]);
    }
  }, 60_000);

  test('every breach that the schema refuses is an error', async () => {
    const missed: string[] = [];
    let refused = 0;
    for (const above of declarations) {
      for (const { path } of above.children) {
        const others = above.isChoice ? above.children.filter((other) => other.path !== path) : [];
        const alternatives = others.map((other) => orderWith(root, other.path).node);
        for (const [what, breach] of breachesOf(orderWith(root, path).node, alternatives)) {
          const { document, parent, node } = orderWith(root, path);
          breach(node, parent?.children ?? []);
          const xml = xmlOf(document);
          if (isValid(xml)) continue;
          refused++;
          if ((await errorsIn(xml)).length === 0) missed.push(`${path} ${what}`);
        }
      }
    }
    expect(missed).toEqual([]);
    expect(refused).toBeGreaterThan(10 * declarations.length);
  }, 300_000);
});
