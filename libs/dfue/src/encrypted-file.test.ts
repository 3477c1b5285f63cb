import fc from 'fast-check';
import { MemoryOutput, bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { encryptedFile, makeKey } from './dfue.fixture.js';
import { decryptFile, readEncryptedHeader, readPrivateKey } from './index.js';

const key = makeKey('V001', 'MUSTER');
const pem = (options = {}) => key.privateKey.export({ format: 'pem', type: 'pkcs8', ...options });
const locked = { cipher: 'aes-256-cbc', passphrase: 'right' };
const readKey = (text, password = 'right') => readPrivateKey(bufferSource('key', text), async () => password);
const CONTENT = Buffer.from('an invented order');
const FILE = encryptedFile(key, CONTENT);

async function decrypt(bytes, chunkBytes = 100) {
  const output = new MemoryOutput();
  await decryptFile(
    bufferSource('file', bytes, chunkBytes),
    await readKey(pem()),
    await output.create('out'),
  );
  return output.files.get('out');
}

test('any content comes back, however it is read', () =>
  fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ maxLength: 40 }),
      fc.integer({ min: 3, max: 300 }),
      async (bytes, chunkBytes) => {
        expect(await decrypt(encryptedFile(key, bytes), chunkBytes)).toEqual(Buffer.from(bytes));
      },
    ),
    { numRuns: 30 },
  ));

test('the header', async () => {
  const header = {
    sender: 'KUNDE1',
    recipient: 'MUSTER',
    keyHash: key.hash.toString('hex'),
    encryptedBytes: 24,
  };
  expect(await readEncryptedHeader(bufferSource('file', FILE))).toEqual(header);
});

test.each([
  ['wrong-key', encryptedFile(makeKey('V001', 'OTHER'), CONTENT)],
  ['wrong-size', FILE.subarray(0, -1)],
  ['wrong-size', FILE.subarray(0, 256)],
  ['bad-header', Buffer.from(FILE).fill(7, 100, 110)],
  ['bad-padding', FILE.subarray(0, -8)],
  ['bad-padding', encryptedFile(key, CONTENT, 0)],
  ['unknown-format', CONTENT],
])('%s', async (code, bytes) => {
  await expect(decrypt(bytes)).rejects.toMatchObject({ problem: { code } });
});

test('a key as PKCS #1, encrypted, after a byte-order mark, or as a JWK of three numbers', async () => {
  const { n, e, d } = key.privateKey.export({ format: 'jwk' });
  const forms = [pem({ type: 'pkcs1' }), pem(locked), pem({ type: 'pkcs1', ...locked }), `\ufeff${pem()}`];
  for (const form of [...forms, JSON.stringify({ n, e, d })])
    expect(await readKey(form)).toEqual(await readKey(pem()));

  await expect(readKey(pem(locked), 'wrong')).rejects.toThrow('key: the password is wrong');
  for (const form of [JSON.stringify({ n, e }), `{"d": ${d}}`, ''])
    await expect(readKey(form)).rejects.toThrow(/^key: this is not a private RSA key in PEM or JWK form$/);
});
