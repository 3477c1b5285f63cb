// The specification's test data, and files that AqBanking and HBCI4Java wrote. `.ci/run` runs this on Node 20, 22 and 24.
import { createHash, createPrivateKey, createPublicKey } from 'node:crypto';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  publicKeyObject,
  readPublicKeyFile,
  readRdhFile,
  readSignatureFile,
  verifySignatures,
} from 'ibanwerk/dfue';
import { fileSource } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { inspectFile } from '../../apps/server/src/standalone/inspect-file.js';
import { power, privateKeyObject } from '../../libs/dfue/src/rsa.js';
import { ibanwerk, scratchFolder } from '../harness/cli.js';
import { referencePath } from './reference.js';

const path = (name) => referencePath('dfue', name);
const source = (name) => fileSource(path(name));
const report = async (name) => (await inspectFile(source(name))).report;
const vectors = JSON.parse(readFileSync(path('ftam-spec/vectors.json'), 'utf8'));
const big = (hex) => BigInt(`0x${hex}`);

async function verify(file, signatures, ...keys) {
  const read = await Promise.all(keys.map((key) => readPublicKeyFile(source(key))));
  return verifySignatures(source(file), await readSignatureFile(source(signatures)), read);
}

describe.each(['A003', 'A004'])("the specification's signatures of version %s", (version) => {
  const keys = [1, 2].map((n) => `ftam-assembled/${version.toLowerCase()}-key${n}.ini`);

  test.each([
    ['TEST.DAT', '255.IZV'],
    ['255.IZV', 'TEST.DAT'],
  ])('hold for %s, and not for %s', async (file, other) => {
    const signatures = `ftam-assembled/${file}.${version.toLowerCase()}.eu`;
    expect(await verify(`ftam-spec/${file}`, signatures, ...keys)).toMatchObject({
      valid: true,
      checks: vectors[version].map(({ n, keyHash, cases }, index) => ({
        signature: { value: big(cases.find((one) => one.file === file).signature) },
        key: { owner: `USER${index + 1}`, modulus: big(n), letterHash: keyHash },
      })),
    });
    const { checks } = await verify(`ftam-spec/${other}`, signatures, ...keys);
    expect(checks.map(({ verdict }) => verdict)).toEqual(['other-file', 'other-file']);
  });
});

/** The specification prints n, e and d, but a PEM file also needs the factors of n. */
function pemOf(vector) {
  const [n, e, d] = [vector.n, vector.e, vector.d].map(big);
  const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));
  for (let base = 2n; ; base++) {
    for (let exponent = e * d - 1n; exponent % 2n === 0n; exponent /= 2n) {
      const p = gcd(power(base, exponent / 2n, n) - 1n, n);
      if (p > 1n && p < n)
        return privateKeyObject({ modulus: n, exponent: e }, p, n / p).export({
          format: 'pem',
          type: 'pkcs8',
        });
    }
  }
}

describe.each([1, 2])("the specification's encryption key %i", (n) => {
  const vector = vectors.V001[n - 1];

  test.each(['TEST.DAT', '255.IZV'])('opens %s', async (file) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'key.pem'), pemOf(vector));
    const args = [path(`ftam-spec/${file}.key${n}.v001`), '--key', 'key.pem', '--out', 'plain', '--json'];
    const run = await ibanwerk(['decrypt', ...args], { cwd });
    expect(run.json()).toMatchObject({ sender: 'A1B1C1D1', recipient: 'A3B3C3D3', keyHash: vector.keyHash });
    expect(readFileSync(join(cwd, 'plain'))).toEqual(readFileSync(path(`ftam-spec/${file}`)));
  });

  test('has its hash in the VPK file', async () => {
    const key = await readPublicKeyFile(source(`ftam-assembled/v001-key${n}.vpk`));
    expect(key).toMatchObject({ role: 'customer', owner: 'A1B1C1D1', letterHash: vector.keyHash });
  });
});

test("the specification's two test files", async () => {
  expect(readFileSync(path('ftam-spec/TEST.DAT'), 'latin1')).toBe('Now is the time for all ');
  const { format, count, total, errors } = await report('ftam-spec/255.IZV');
  expect([format, count, String(total), errors]).toEqual(['dtaus', 1, '123.45', 0]);
});

describe('AqBanking', () => {
  const key = 'ftam-aqbanking/TESTUSER.ini';

  test('the key has the hash of its INI letter', async () => {
    const [, printed] = /Hash([\s\dA-F]+)/.exec(
      readFileSync(path('ftam-aqbanking/ini-letter.txt'), 'latin1'),
    );
    const letterHash = printed.replace(/\s/g, '').toLowerCase();
    expect(await readPublicKeyFile(source(key))).toMatchObject({ version: 'A004', bits: 1024, letterHash });
  });

  test.each([
    ['ftam-spec/255.IZV', '255.IZV.eu', 'valid', 0],
    ['ftam-aqbanking/crlf.IZV', '255.IZV.eu', 'valid', 0],
    ['ftam-aqbanking/crlf.IZV', 'crlf.IZV.eu', 'line-ends-hashed', 3],
  ])('%s with %s is %s', async (file, signature, verdict, status) => {
    const args = [
      path(file),
      '--signature',
      path(`ftam-aqbanking/${signature}`),
      '--key',
      path(key),
      '--json',
    ];
    const run = await ibanwerk(['verify', ...args]);
    expect(run.json().signatures).toMatchObject([{ verdict, stated: { orderType: 'IZV', fileName: '' } }]);
    expect(run.status).toBe(status);
  });
});

test('inspect recognises each signature, public key and encrypted file', async () => {
  const formats = {
    eu: 'dfue-signature',
    ini: 'dfue-public-key',
    vpk: 'dfue-public-key',
    v001: 'dfue-encrypted',
  };
  const ending = (name) => name.split('.').at(-1);
  const names = readdirSync(path(''), { recursive: true }).filter((name) => ending(name) in formats);
  expect(names).toHaveLength(17);
  for (const name of names)
    expect(await report(name), name).toMatchObject({ format: formats[ending(name)], errors: 0 });
});

describe('HBCI4Java', () => {
  const rowsOf = (table, file) =>
    readFileSync(path(`rdh-hbci4java/${table}`), 'utf8')
      .split(/\r?\n/)
      .filter((line) => line.startsWith(`${file},`));
  const fingerprint = (key) =>
    createHash('sha256')
      .update(key.export({ format: 'der', type: 'spki' }))
      .digest('hex');
  const validated = 'bank-keys-validated';

  test.each([
    ['rdh2-one-bank.key', { users: [{ userId: 'TESTUSER1', signatureCounter: 42, status: [validated] }] }],
    ['rdh2-two-banks.key', { users: [{ blz: '37040044', signatureCounter: 40000 }, { blz: '25450110' }] }],
    [
      'rdh2-no-user-keys.key',
      { users: [{ country: '280', keys: [], status: ['user-keys-unsent', validated] }] },
    ],
    ['rdh2-latin1-password.key', { profile: 'RDH-2' }, 'prüfung+1'],
    ['rdh10-one-bank.key', { profile: 'RDH-10' }],
  ])('%s', async (name, expected, passphrase = 'test-only+1') => {
    const file = await readRdhFile(source(`rdh-hbci4java/${name}`), passphrase);
    expect(file).toMatchObject({ verified: true, ...expected });
    await expect(readRdhFile(source(`rdh-hbci4java/${name}`), 'wrong')).rejects.toThrow(
      'the password is wrong',
    );

    const userKeys = file.users.flatMap(({ blz, userId, keys }) =>
      keys.map((key) => ({ ...key, blz, name: userId })),
    );
    const keys = [...userKeys, ...file.bankKeys].map((key) => ({
      ...key,
      owner: key.privateKey ? 'user' : 'bank',
    }));
    const rows = keys.map((key) =>
      [
        name,
        key.blz,
        key.name,
        key.owner,
        key.use === 'signing' ? 'S' : 'V',
        key.number,
        key.version,
        key.bits,
      ]
        .concat(fingerprint(publicKeyObject(key)))
        .join(),
    );
    expect(rows.sort()).toEqual(rowsOf('expected.csv', name).sort());
    const letters = keys
      .filter(({ use }) => use === 'signing')
      .map((key) => [name, key.blz, key.owner, key.letterHash].join());
    expect(letters).toEqual(expect.arrayContaining(rowsOf('letter-hashes.csv', name)));

    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'password'), passphrase);
    const run = await ibanwerk(
      ['keys', 'export', path(`rdh-hbci4java/${name}`), '--password-file', 'password', '--json'],
      { cwd },
    );
    const exported = run
      .json()
      .files.filter((pem) => pem.endsWith('.private.pem'))
      .map((pem) =>
        fingerprint(createPublicKey(createPrivateKey({ key: readFileSync(join(cwd, pem)), passphrase }))),
      );
    expect(exported).toEqual(userKeys.map((key) => fingerprint(publicKeyObject(key))));
  });
});
