import { generateIdentity, identityToRecipient } from 'age-encryption';
import { MemoryOutput, bufferSource, readAll } from 'ibanwerk/files';
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { encryptionFor, plainBackup } from './encryption.js';

const CONTENT = randomBytes(200_000);
const [KEY, SECOND_KEY, OTHER_KEY] = await Promise.all([1, 2, 3].map(() => generateIdentity()));
const encrypt = await encryptionFor(await Promise.all([KEY, SECOND_KEY].map(identityToRecipient)));

const output = new MemoryOutput();
await encrypt(await output.create('a'), (sink) => sink.write(CONTENT));
const ENCRYPTED = output.files.get('a');

const opened = async (bytes, identity) =>
  readAll(await plainBackup(bufferSource('a.age', bytes), identity && bufferSource('key.txt', identity)));

test.each([
  ['as age-keygen writes it', `# created: invented\n${KEY}\n`],
  ['of the second recipient, among others', `${OTHER_KEY}\n\n${SECOND_KEY}`],
  ['saved on Windows', `\ufeff# key\r\n${KEY} \r\n`],
  ['redirected by PowerShell', Buffer.from(`\ufeff${KEY}\r\n`, 'utf16le')],
])('a key file %s opens the backup', async (_, identity) => {
  expect(ENCRYPTED.includes(CONTENT.subarray(0, 16))).toBe(false);
  expect((await opened(ENCRYPTED, identity)).equals(CONTENT)).toBe(true);
});

test('a plain backup needs no key', async () => {
  expect((await opened(CONTENT, undefined)).equals(CONTENT)).toBe(true);
});

const changed = Buffer.from(ENCRYPTED).fill(0, 100_000, 100_016);

test.each([
  [ENCRYPTED, undefined, 'a.age is encrypted. Name the file of its secret key with --identity.'],
  [ENCRYPTED, OTHER_KEY, 'a.age: the backup is not encrypted for any key in key.txt'],
  [ENCRYPTED, `#\n${KEY.slice(0, -1)}`, /^key.txt, line 2: this is not a secret key of age[^1]*$/],
  [ENCRYPTED, '# nothing', 'key.txt: the file holds no key'],
  [ENCRYPTED.subarray(0, -1), KEY, 'a.age: the backup is damaged or cut off'],
  [ENCRYPTED.subarray(0, 40), KEY, 'a.age: the backup is damaged or cut off'],
  [changed, KEY, 'a.age: the backup is damaged or cut off'],
])('refusal %#', async (bytes, identity, message) => {
  await expect(opened(bytes, identity)).rejects.toThrow(message);
});

test('a secret key in the place of a recipient is refused, and not shown', async () => {
  const { message } = await encryptionFor([KEY]).catch((error) => error);
  expect(message).toContain('key 1 is not a public key');
  expect(message).not.toContain(KEY);
});

test.each([0, 1, 3, 40])(
  'a disk that is full after %i writes fails the backup with that cause',
  async (room) => {
    const full = { write: async () => (room-- > 0 ? undefined : Promise.reject(new Error('ENOSPC'))) };
    const writing = encrypt(full, async (sink) => {
      for (let times = 0; times < 20; times++) await sink.write(CONTENT);
    });
    await expect(writing).rejects.toThrow('ENOSPC');
  },
);

test('a database that fails midway fails the backup with that cause', async () => {
  const writing = encrypt(await new MemoryOutput().create('a'), async (sink) => {
    await sink.write(CONTENT);
    throw new Error('connection lost');
  });
  await expect(writing).rejects.toThrow('connection lost');
});
