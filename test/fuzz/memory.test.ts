// Files that are built to fill a reader's memory, which random changes rarely do.
import { packagePath } from 'ibanwerk/files';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readerProcess } from './reader-process.js';

const MB = 1_000_000;
const ORDER = readFileSync(packagePath('examples/payments/transfers.pain001.xml'), 'utf8');

const numbered = (count, make) => Array.from({ length: count }, (_, number) => make(number)).join('');
const order = (inserted) => ({
  reader: 'inspect',
  bytes: Buffer.from(ORDER.replace('</GrpHdr>', `${inserted}$&`)),
});
const settings = (text) => ({ reader: 'settings', bytes: Buffer.from(text) });

const table = (reader, header, count, line) => ({
  reader,
  bytes: Buffer.from(header + numbered(count, (n) => `\n${line(n)}`)),
});
const changes = (count) =>
  table(
    'changes',
    'BLZ alt;Konto alt;BLZ neu;Konto neu',
    count,
    (n) => `10099910;${n + 1};20099910;${n + 1}`,
  );

/** Gzip files can be joined, so a large one is quickly made. */
function packedOrder(piece, times) {
  const [start, end] = ORDER.split(/(?=<\/GrpHdr>)/).map((text) => gzipSync(text));
  return { reader: 'inspect', bytes: Buffer.concat([start, ...Array(times).fill(gzipSync(piece)), end]) };
}

// `inspect` reads a payment file with a fault, and lists the fault.
test.each([
  [
    'a tag with 1.5 million attributes',
    () => order(`<a${numbered(1.5 * MB, (n) => ` a${n.toString(36)}=""`)}/>`),
    'read',
  ],
  ['a text of 15 million line ends', () => order(`<a>${'\r'.repeat(15 * MB)}</a>`), 'read'],
  [
    'short texts far apart',
    () => packedOrder(`<a>a text that stays, for 5 €</a><!--${' '.repeat(250_000)}-->`, 900),
    'read',
  ],
  ['as many changes as fit', () => changes(280_000), 'read'],
  ['more changes than fit', () => changes(320_000), 'refused'],
  [
    'more mandates than fit, each with a fault',
    () =>
      table(
        'mandates',
        'Mandat;Datum;IBAN;BLZ;Konto',
        320_000,
        (n) => `M${n};morgen;DE${n};10099910;${n + 1}`,
      ),
    'refused',
  ],
  ['settings of 3 million values', () => settings(`a: [${'1,'.repeat(3 * MB)}]`), 'refused'],
  [
    'settings nested 100,000 deep',
    () => settings(`a: ${'['.repeat(100_000)}${']'.repeat(100_000)}`),
    'refused',
  ],
  [
    'a schedule with a vast range',
    () => settings('jobs: { schedules: { alerts: 0 6-1800000000 * * * } }'),
    'refused',
  ],
  ['a schedule in steps of 0', () => settings('jobs: { schedules: { alerts: 0 6-18/0 * * * } }'), 'refused'],
  [
    'settings that hold themselves',
    () => settings('access: &a { oidc: *a, trustedProxies: [*a] }'),
    'refused',
  ],
])('%s', async (_, make, expected) => {
  const { outcome } = await readerProcess()({ name: 'file', ...make() });
  expect(outcome).toBe(expected);
});
