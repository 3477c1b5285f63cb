import { decode, encode } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { example, read } from '../reading.fixture.js';

const blocks = (size: number) => (text: string) =>
  text.replaceAll('\r\n', '').match(new RegExp(`.{${size}}`, 'gs')) ?? [];
const before = (start: RegExp) => (text: string) => text.split(new RegExp(`(?=${start.source})`));

const FILES = [
  ['transfers.dta', 'din-66003', 'block', blocks(128)],
  ['transfers.dta', 'din-66003', 'record', before(/0128E |0\d{3}C\d{16}/)],
  ['bank.dti', 'din-66003', 'block', blocks(128)],
  ['abroad.dtazv', 'utf-8', 'block', blocks(256)],
  ['abroad.dtazv', 'utf-8', 'record', before(/0768T|0256Z/)],
  ['hbv-recalls.txt', 'utf-8', 'record', before(/0644R|0128E/)],
  ['hbv-m8.ebcdic', 'ebcdic-273', 'record', blocks(128)],
  ['hbv-rr.txt', 'utf-8', 'record', blocks(124)],
  ['zsstamm.ebcdic', 'ebcdic-273', 'record', blocks(80)],
  ['bookings.f13z', 'utf-8', 'record', blocks(200)],
] as const;

const trimmed = (lines: string[]) => lines.map((line) => line.trimEnd());

const SAVED: Record<string, (lines: string[]) => Buffer> = {
  'in UTF-8, without line ends': (lines) => Buffer.from(lines.join('')),
  'in UTF-8 with a mark and CRLF': (lines) => Buffer.from(`\ufeff${lines.join('\r\n')}\r\n`),
  'with umlauts taken apart': (lines) => Buffer.from(lines.join('').normalize('NFD')),
  'with no-break spaces': (lines) => Buffer.from(lines.join('').replaceAll(' ', '\u00a0')),
  'in UTF-16': (lines) => encode(`\ufeff${lines.join('\r\n')}`, 'utf-16le'),
  'in Windows-1252, trimmed': (lines) => encode(trimmed(lines).join('\n'), 'windows-1252'),
  'by DOS, with Ctrl-Z': (lines) => encode(`${trimmed(lines).join('\r\n')}\r\n\x1a`, 'cp850'),
  'with Ctrl-Z alone': (lines) => Buffer.from(`${lines.join('').trimEnd()}\x1a`),
  'with empty lines and blanks added': (lines) => Buffer.from(`\n${lines.join('  \r\r\n\n')}\n\n`),
};

describe.each(FILES)('%s (%s), a line for each %s', (name, charset, _unit, split) => {
  const lines = split(decode(Buffer.from(example(name), 'latin1'), charset));

  test.each(Object.entries(SAVED))('reads the same %s', async (_how, save) => {
    const { items } = await read(example(name));
    expect((await read(save(lines))).items).toEqual(items);
    expect((await read(save(lines), { chunkBytes: 3 })).items).toEqual(items);
  });
});

test('a file that mixes encodings is still read, and says so', async () => {
  const mixed = example('transfers.dta')
    .replace('M[RZ 2026 ', 'M\xc3\x84RZ 2026')
    .replace('M]LLER', 'M\xdcLLER');
  const { count, found } = await read(mixed);
  expect(count).toBe(3);
  expect(found[0]).toBe('encoding');
});
