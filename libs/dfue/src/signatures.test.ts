import fc from 'fast-check';
import { bufferSource } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { makeKey, publicKeyFile, signatureRecord } from './dfue.fixture.js';
import { readPublicKeyFile, readSignatureFile, verifySignatures } from './index.js';

const ORDER = Buffer.from('pay 100.00 EUR\r\nto Bert\r\n\x1a');
const source = (bytes) => bufferSource('file', bytes, 7);
const patched = (bytes, at, text) => Buffer.from(bytes).fill(text, at, at + text.length, 'latin1');

async function verify(content, records, keys) {
  const read = await Promise.all(keys.map((key) => readPublicKeyFile(source(publicKeyFile(key)))));
  return verifySignatures(source(content), await readSignatureFile(source(Buffer.concat(records))), read);
}

const verdict = async (content, record, ...keys) => (await verify(content, [record], keys)).checks[0].verdict;

describe.each(['A003', 'A004'])('%s', (version) => {
  const [anna, annasOld, bert] = ['ANNA', 'ANNA', '12345678'].map((owner) => makeKey(version, owner));
  const signed = signatureRecord(anna, ORDER);

  test('two signers, one of whom has changed keys', async () => {
    const result = await verify(ORDER, [signed, signatureRecord(bert, ORDER)], [annasOld, bert, anna]);
    expect(result).toMatchObject({ valid: true, signers: 2, unsignedBytes: 5 });
    expect(result.checks[0]).toMatchObject({
      signature: {
        version,
        userId: 'ANNA',
        orderType: 'IZV',
        fileName: 'C:\\DTAUS\\LOHN.DTA',
        fileTime: '2012-02-29 17:00:00',
      },
      key: { owner: 'ANNA', role: 'user', bits: anna.bits, letterHash: anna.hash.toString('hex') },
      signedTime: version === 'A003' ? '2012-03-01 10:15:00' : null,
    });
  });

  test('a repeated signature is one signer, and one that fails spoils the whole', async () => {
    expect(await verify(ORDER, [signed, signed], [anna])).toMatchObject({ valid: true, signers: 1 });
    expect(await verify(ORDER, [signed, signatureRecord(bert, ORDER)], [anna])).toMatchObject({
      valid: false,
    });
    expect(await verifySignatures(source(ORDER), [], [])).toMatchObject({ valid: false });
  });

  test.each([
    ['valid', 'other line ends', Buffer.from('pay 100.00 EUR\nto Bert'), signed, [anna]],
    ['other-file', 'another amount', patched(ORDER, 4, '9'), signed, [anna]],
    [
      'line-ends-hashed',
      'a signer who hashed all',
      ORDER,
      signatureRecord(anna, ORDER, { hashAll: true }),
      [anna],
    ],
    [
      'other-signer',
      "Bert's signature as Anna's",
      ORDER,
      signatureRecord(bert, ORDER, { userId: 'ANNA' }),
      [anna, bert],
    ],
    ['other-key', 'an older key', ORDER, signed, [annasOld]],
    ['other-key', 'a signature of zeros', ORDER, patched(signed, 11, '\0'.repeat(128)), [anna]],
    ['no-key', "only another user's key", ORDER, signed, [bert]],
    [
      version === 'A003' ? 'other-time' : 'valid',
      'a back-dated record',
      ORDER,
      patched(signed, 291, '2011'),
      [anna],
    ],
  ])('%s: %s', async (expected, _what, content, record, keys) => {
    expect(await verdict(content, record, ...keys)).toBe(expected);
  });

  test.each(version === 'A003' ? [1, 63] : [0, 1, 97, 98, 127])(
    'byte %i of the padding is checked',
    async (at) => {
      const record = signatureRecord(anna, ORDER, { alter: (block) => void (block[at] ^= 2) });
      expect(await verdict(ORDER, record, anna)).toBe('other-key');
    },
  );

  test('any content verifies, and no longer with one more byte', () =>
    fc.assert(
      fc.asyncProperty(fc.uint8Array({ maxLength: 40 }), async (bytes) => {
        const record = signatureRecord(anna, Buffer.from(bytes));
        expect(await verdict(Buffer.from(bytes), record, anna)).toBe('valid');
        expect(await verdict(Buffer.from([...bytes, 1]), record, anna)).toBe('other-file');
      }),
      { numRuns: 20 },
    ));
});

test('A003 with a modulus of less than 768 bits; the signature must be below it', async () => {
  const key = makeKey('A003', 'ANNA', 716);
  const record = signatureRecord(key, ORDER);
  expect(await verdict(ORDER, record, key)).toBe('valid');
  const sum = BigInt(`0x${record.toString('hex', 11, 139)}`) + BigInt(`0x${key.numbers.n.toString('hex')}`);
  record.write(sum.toString(16).padStart(256, '0'), 11, 'hex');
  expect(await verdict(ORDER, record, key)).toBe('other-key');
});

describe('reading', () => {
  const [user, bank] = [makeKey('A004', 'ANNA'), makeKey('V001', '03BANK')];
  const [ini, vpb, record] = [publicKeyFile(user), publicKeyFile(bank), signatureRecord(user, ORDER)];
  const vpk = publicKeyFile(bank, { customer: true });

  test.each([
    ['VPB', vpb, { role: 'bank', owner: '03BANK', letterHash: bank.hash.toString('hex') }],
    ['VPB of 490 bytes', vpb.subarray(0, 490), { role: 'bank' }],
    ['VPK', vpk, { role: 'customer', owner: '03BANK', signature: null }],
    ['signed VPK', Buffer.concat([vpk, record]), { role: 'customer', signature: { userId: 'ANNA' } }],
    ['a key with a line end', Buffer.concat([ini, Buffer.from('\r\n\x1a')]), { owner: 'ANNA' }],
  ])('%s', async (_what, bytes, expected) => {
    expect(await readPublicKeyFile(source(bytes))).toMatchObject(expected);
  });

  test.each([
    [readPublicKeyFile, ini.subarray(0, 100), 'has 100 bytes, but such a key file has 512'],
    [readPublicKeyFile, patched(ini, 141, '\0'), 'do not form an RSA key'],
    [readPublicKeyFile, patched(vpb, 276, 'damaged'), 'Hashwert: the file states the hash'],
    [readPublicKeyFile, record, 'no DFÜ public key file; its format is: DFÜ signature file'],
    [readSignatureFile, record.subarray(0, 511), 'has 511 bytes, but each signature takes 512'],
    [
      readSignatureFile,
      Buffer.concat([record, patched(record, 3, '2')]),
      'line 2, Versionsnummer: the record begins with "A002"',
    ],
    [readSignatureFile, Buffer.alloc(0), 'no DFÜ signature file'],
  ])('damaged file %#', async (read, bytes, message) => {
    await expect(read(source(bytes))).rejects.toThrow(message);
  });
});
