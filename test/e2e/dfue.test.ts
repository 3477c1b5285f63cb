import { createPrivateKey } from 'node:crypto';
import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import * as make from '../../libs/dfue/src/dfue.fixture.js';
import { ibanwerk, scratchFolder } from '../harness/cli.js';

/** Runs commands in a folder with these files. */
function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd, run: (line, ...more) => ibanwerk([...line.split(' '), ...more], { cwd }) };
}

const ORDER = Buffer.from('an invented order\r\n');
const [anna, bert] = [make.makeKey('A004', 'ANNA'), make.makeKey('A003', 'BERT')];

test('verify says who signed and what is not covered, and ends with 3 unless all signatures hold', async () => {
  const { run } = folderWith({
    order: ORDER,
    'anna.eu': make.signatureRecord(anna, ORDER),
    'bert.eu': make.signatureRecord(bert, ORDER),
    'anna.ini': make.publicKeyFile(anna),
    'bert.ini': make.publicKeyFile(bert),
  });
  const both = await run('verify order --signature anna.eu --signature bert.eu --key anna.ini bert.ini');
  expect(both).toMatchObject({ status: 0, stderr: '' });
  expect(both.stdout).toContain(`the key of ANNA, 1024 bits, hash ${anna.hash.toString('hex')}`);
  expect(both.stdout).toContain('CR, LF and Ctrl-Z, of which this file has 2');
  expect(both.stdout).toContain('order: valid. Valid signatures: 2 of 2.');

  const one = await run(
    'verify order --signature anna.eu --signature anna.eu --signature bert.eu --key anna.ini --json',
  );
  expect(one.json().signatures.map(({ verdict }) => verdict)).toEqual(['valid', 'valid', 'no-key']);
  expect(one).toMatchObject({ status: 3, stderr: expect.stringContaining('different signers is 1, not 2') });
});

test('decrypt writes the whole content or nothing', async () => {
  const key = make.makeKey('V001', 'MUSTER');
  const { cwd, run } = folderWith({
    whole: make.encryptedFile(key, ORDER),
    cut: make.encryptedFile(key, ORDER).subarray(0, -8),
    key: key.privateKey.export({ format: 'pem', type: 'pkcs8', cipher: 'aes-256-cbc', passphrase: 'geheim' }),
    password: 'geheim\n',
  });
  const decrypt = (file) => run(`decrypt ${file} --key key --password-file password --out plain/order`);
  expect(await decrypt('cut')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cut off or damaged'),
  });
  expect(readdirSync(join(cwd, 'plain'))).toEqual([]);
  expect(await decrypt('whole')).toMatchObject({ status: 0 });
  expect(readFileSync(join(cwd, 'plain/order'))).toEqual(ORDER);
});

const keyFolder = (options) =>
  folderWith({
    rdh: make.rdhFile({
      password: 'grün+1234',
      keys: [{ key: anna, type: 0, version: 1 }],
      bankKey: bert,
      ...options,
    }),
    password: Buffer.from('\ufeffgrün+1234\r\n', 'utf16le'),
    wrong: 'grau+1234',
  });

test('keys list checks the MAC, names a replaced BLZ, and prints no key', async () => {
  const directory = packagePath('examples/blz-sample.txt');
  const record = readFileSync(directory, 'latin1')
    .split('\n')
    .find((line) => Number(line.slice(160, 168)) > 0);
  const [blz, successor] = [record.slice(0, 8), record.slice(160, 168)];
  const { run } = keyFolder({ blz });

  const listed = await run('keys list rdh --password-file password --json --blz-file', directory);
  expect(listed).toMatchObject({
    status: 3,
    stderr: `warning: rdh: the BLZ ${blz} has been replaced by ${successor}\n`,
  });
  expect(listed.json().verified).toBe(true);
  expect(listed.json().users[0].keys).toEqual([
    {
      use: 'signing',
      number: 2,
      version: 1,
      bits: 1024,
      letterHash: anna.hash.toString('hex'),
      pending: false,
    },
  ]);
  expect((await run('keys list rdh')).stdout).toContain('The MAC was NOT checked');
  expect(await run('keys list rdh --password-file wrong')).toMatchObject({ status: 1, stdout: '' });
});

test('keys export needs the password, and writes encrypted keys that only their owner can read', async () => {
  const twin = { key: anna, type: 0, version: 1 };
  const { cwd, run } = keyFolder({ userId: '../x', keys: [twin, twin] });
  expect(await run('keys export rdh --out pem')).toMatchObject({ status: 2 });
  const { files } = (await run('keys export rdh --out pem --password-file password --json')).json();
  const stem = 'pem/37040044-user-.._x-signing-v1';
  expect(files).toEqual([
    ...['.public', '.private', '-2.public', '-2.private'].map((part) => `${stem}${part}.pem`),
    'pem/37040044-bank-signing-v7.public.pem',
  ]);
  const pem = join(cwd, files[1]);
  expect(statSync(pem).mode & 0o777).toBe(0o600);
  expect(readFileSync(pem, 'utf8')).toContain('BEGIN ENCRYPTED PRIVATE KEY');
  const opened = createPrivateKey({ key: readFileSync(pem), passphrase: 'grün+1234' });
  expect(opened.export({ format: 'jwk' }).p).toBe(anna.numbers.p.toString('base64url'));
});

test('inspect gives one row for each order of a customer log', async () => {
  const { run } = folderWith({
    log: [
      make.logEntry(make.UPLOAD, 'IZV A001', 'Uebertragung in Ordnung [01]'),
      make.logEntry(make.UPLOAD, 'IZV A002', 'Etwas Neues [19]'),
      make.logEntry(make.CHECK, 'IZV A001', 'Unterschrift(en) in Ordnung [24]'),
    ].join(''),
  });
  const text = await run('inspect log');
  expect(text.status).toBe(3);
  expect(text.stdout).toMatch(
    /^1 +01.03.12 10:15:00 +IZV A001 +ANNA +signed +Unterschrift\(en\) in Ordnung \[24\]$/m,
  );
  expect((await run('inspect log --json')).json()).toMatchObject({
    format: 'dfue-customer-log',
    orders: [{ outcome: 'signed' }, { outcome: 'unknown' }],
    problems: [{ code: 'order-unknown', line: 7 }],
  });
});
