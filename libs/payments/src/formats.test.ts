import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { InputError, UsageError, bufferSource } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { FORMATS, recognisePaymentFile } from './index.js';
import { EXAMPLES, example, open, read } from './reading.fixture.js';

const bytesOf = (name: string) => Buffer.from(example(name), 'latin1');
const recognise = (bytes: Buffer | string) => recognisePaymentFile(bufferSource('file', bytes));

const recognised = await Promise.all(
  readdirSync(EXAMPLES).map(async (name) => ({ name, id: (await recognise(bytesOf(name)))?.format.id })),
);
const examples = recognised.filter(({ id }) => id !== undefined);

test('every format has an example, and so is put through the tests below', () => {
  expect(new Set(examples.map(({ id }) => id))).toEqual(new Set(FORMATS.map(({ id }) => id)));
});

const damage = fc.record({
  at: fc.noBias(fc.nat(100_000)),
  remove: fc.oneof(fc.nat(2), fc.nat(400), fc.constant(Infinity)),
  insert: fc.oneof(
    fc.uint8Array({ maxLength: 4 }).map((bytes) => Buffer.from(bytes)),
    fc
      .string({ unit: fc.constantFrom(...'0199 \t\r\n\0"<>&ACEZ-.,ä'), maxLength: 30 })
      .map((text) => Buffer.from(text)),
    // A number repeats as many bytes from before the place.
    fc.nat(800),
  ),
});

describe.each(examples)('$name', ({ name }) => {
  const bytes = bytesOf(name);

  test('has no error, and reads the same through gzip and in chunks of any size', async () => {
    const { items, problems } = await read(bytes);
    expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
    expect((await read(gzipSync(bytes))).items).toEqual(items);
    for (const chunkBytes of [1, 7, 128, 1000])
      expect((await read(bytes, { chunkBytes })).items).toEqual(items);
  });

  test('when damaged, gives problems and never a crash or a hang', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(damage, { minLength: 1, maxLength: 4 }), async (damages) => {
        const damaged = damages.reduce((file, { at: place, remove, insert }) => {
          const at = place % (file.length + 1);
          const added = typeof insert === 'number' ? file.subarray(Math.max(0, at - insert), at) : insert;
          return Buffer.concat([
            file.subarray(0, at),
            added,
            file.subarray(Math.min(file.length, at + remove)),
          ]);
        }, bytes);
        const result = await read(damaged).catch((error) => {
          // All that may be thrown is the refusal of a file that can no longer be recognised.
          if (!(error instanceof InputError) || error.problem.code !== 'unknown-format') throw error;
        });
        for (const { code, message } of result?.problems ?? []) {
          expect(code).toMatch(/^[a-z\d-]+$/i);
          expect(message).not.toMatch(/undefined|NaN|\[object/);
        }
      }),
      { numRuns: 150 },
    );
  });
});

// SUPA has no trailer that could be missed.
test.each(examples.filter(({ id }) => !id?.startsWith('supa')))(
  '$name has an error when cut off',
  async ({ name }) => {
    const bytes = bytesOf(name);
    const { problems } = await read(bytes.subarray(0, Math.floor(bytes.length * 0.55)));
    expect(problems.map(({ severity }) => severity)).toContain('error');
  },
);

test.each(['', 'Hello', '0128', 'Name;IBAN\nA;DE02120300000000202051', '<html></html>', '\0'.repeat(500)])(
  '%j is no payment file',
  async (text) => expect(await recognise(text)).toBeNull(),
);

test('a gzip file that is cut off gives the payments before the cut, and says so', async () => {
  const file = example('debits.dta');
  const packed = gzipSync(Buffer.from(file.repeat(3000), 'latin1'), { level: 0 });
  const { count, found } = await read(packed.subarray(0, packed.length - 100_000));
  expect(count).toBeGreaterThan(1000);
  expect(found).toEqual(['bad-gzip']);
});

test('a check that does not apply to the format is refused, not left out', async () => {
  await expect(read(example('debits.dta'), { profile: 'hbv-impay' })).rejects.toThrow(UsageError);
  const companion = await open(example('transfers.dta'));
  await expect(read(example('debits.dta'), { companion })).rejects.toThrow(/cannot be checked against/);
});
