import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encode } from './charset.js';
import { detectEncoding } from './encoding.js';
import { DEFAULT_LIMITS } from './limits.js';
import { readLines } from './lines.js';
import { bufferSource, fileSource, readAll, unpack } from './source.js';

async function linesOf(source, limits = DEFAULT_LIMITS) {
  const { charset } = await detectEncoding(source);
  const lines = [];
  for await (const batch of readLines(source, charset, limits)) lines.push(...batch.map(({ text }) => text));
  return lines;
}

describe('lines', () => {
  test('are the same in any encoding, with any line end, however the chunks fall', async () => {
    const line = fc.string({ unit: fc.constantFrom(...'ab 1;"€ßü') }).map((text) => `Name ${text}`);
    const saved = fc.constantFrom(
      (text) => encode(text, 'utf-8'),
      (text) => encode(`\ufeff${text}`, 'utf-8'),
      (text) => encode(`\ufeff${text}`, 'utf-16le'),
      (text) => encode(`\ufeff${text}`, 'utf-16be'),
      (text) => encode(text, 'windows-1252'),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(
          line.filter((text) => !text.includes('ß€')),
          { minLength: 1 },
        ),
        fc.constantFrom('\n', '\r\n', '\r', '\r\r\n'),
        fc.constantFrom('none', 'line end', 'Ctrl-Z'),
        saved,
        fc.integer({ min: 1, max: 9 }),
        async (lines, end, last, save, chunk) => {
          const text = lines.join(end) + (last === 'none' ? '' : end) + (last === 'Ctrl-Z' ? '\x1a' : '');
          expect(await linesOf(bufferSource('f', save(text), chunk))).toEqual(lines);
        },
      ),
    );
  });

  test('UTF-16 is recognised without a byte-order mark', async () => {
    expect(await linesOf(bufferSource('f', encode('Müller;1\n', 'utf-16be')))).toEqual(['Müller;1']);
  });

  test('one over the limit is refused by number', async () => {
    const source = bufferSource('f.csv', `ok\n${'x'.repeat(2000)}`, 100);
    await expect(linesOf(source, { ...DEFAULT_LIMITS, lineBytes: 1024 })).rejects.toThrow(
      'f.csv, line 2: the line is longer than 1 KiB (setting limits.lineBytes)',
    );
  });

  test('two encodings in one file are refused', async () => {
    const mixed = Buffer.concat([encode('Müller\n', 'utf-8'), encode('Jäger\n', 'windows-1252')]);
    await expect(linesOf(bufferSource('f', mixed))).rejects.toThrow(/line 2: the file mixes UTF-8/);
  });

  test('DOS umlauts are refused, not misread', async () => {
    await expect(linesOf(bufferSource('f', encode('Jäger', 'cp850')))).rejects.toThrow(/DOS/);
  });
});

describe('sources', () => {
  test('gzip is unpacked', async () => {
    const source = await unpack(bufferSource('f', gzipSync('content')));
    expect([source.gzip, String(await readAll(source))]).toEqual([true, 'content']);
  });

  test('a gzip bomb meets the limit', async () => {
    const bomb = bufferSource('f', gzipSync(Buffer.alloc(2 ** 24)));
    const source = await unpack(bomb, { ...DEFAULT_LIMITS, inputBytes: 2 ** 20 });
    await expect(readAll(source)).rejects.toThrow(/larger than 1 MiB/);
  });

  test('a cut gzip file is refused', async () => {
    const source = await unpack(bufferSource('f', gzipSync('content').subarray(0, -5)));
    await expect(readAll(source)).rejects.toThrow(/damaged or cut off/);
  });

  test('a missing file is named', async () => {
    await expect(readAll(fileSource('nowhere.txt'))).rejects.toThrow('nowhere.txt: there is no such file');
  });
});
