import { inspect } from 'node:util';
import { sign, verify } from 'node:crypto';
import { bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { makeKey, rdhFile } from './dfue.fixture.js';
import { readRdhFile } from './index.js';

const [old, fresh, bankKey] = [1, 2, 3].map(() => makeKey('A004', ''));
const keys = [
  { key: fresh, type: 0, version: 4 },
  { key: old, type: 0, version: 3 },
  { key: old, type: 1, version: 5 },
];
const make = (options = {}) => rdhFile({ password: 'geheim+1', keys, bankKey, ...options });
const read = (bytes, password) => readRdhFile(bufferSource('key', bytes), password);

test.each([2, 10])('RDH-%i during a change of key', async (profile) => {
  const file = await read(make({ profile }), 'geheim+1');
  expect(file).toMatchObject({
    profile: `RDH-${profile}`,
    verified: true,
    changedAt: '2012-03-01 10:15:00',
    users: [
      {
        blz: '37040044',
        bankName: 'Musterbank Köln',
        userId: 'ANNA',
        address: 'fints.musterbank.example',
        signatureCounter: 42,
        status: ['bank-keys-validated', 'new-signing-key-unsent'],
        keys: [
          { use: 'signing', number: profile, version: 4, pending: true, bits: 1024 },
          { use: 'signing', version: 3, pending: false },
          { use: 'encryption', version: 5, pending: false },
        ],
      },
    ],
    bankKeys: [{ blz: '37040044', name: 'BANK', number: profile, version: 7 }],
  });
  const { privateKey } = file.users[0].keys[0];
  const data = Buffer.from('data');
  expect(verify('sha256', data, fresh.privateKey, sign('sha256', data, privateKey))).toBe(true);
  expect(inspect(file, { depth: null })).not.toContain(
    BigInt(`0x${fresh.numbers.p.toString('hex')}`).toString(),
  );
});

test('without the password, nothing is verified and no private key is opened', async () => {
  const file = await read(make(), undefined);
  expect(file.verified).toBe(false);
  expect(file.users[0].keys[0]).toMatchObject({ privateKey: null, letterHash: fresh.hash.toString('hex') });
});

test.each(['utf8', 'latin1'])('a password with an umlaut that was set in %s', async (encoding) => {
  const file = make({ password: Buffer.from('prüfung+1', encoding) });
  expect(await read(file, 'prüfung+1')).toMatchObject({ verified: true });
});

test.each([
  ['the password is wrong', make({ password: 'пароль' })],
  ['or the file was changed', Buffer.from(make()).fill('X', 140, 141)],
  ['VN: the file asks for 4294967295 iterations', Buffer.from(make()).fill(0xff, 26, 30)],
  ['the field DM is missing', make().subarray(0, -24)],
  ['1 bytes follow the last field', Buffer.concat([make(), Buffer.of(0)])],
  ['profile RDH-9 is not known', make({ profile: 9 })],
  ['SE: a private key does not belong', make({ keys: [{ ...keys[0], secret: old }] })],
])('%s', async (message, bytes) => {
  await expect(read(bytes, 'geheim+1')).rejects.toThrow(message);
});
