import { gzipSync } from 'node:zlib';
import { bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import * as make from '../../libs/dfue/src/dfue.fixture.js';
import { reportOn } from '../../apps/server/src/features/payments/file-report.js';
import { bankOnline } from './conversions/conversions.fixture.js';

const report = (bytes) => reportOn(bufferSource('upload', bytes), {});
const key = make.makeKey('A004', 'ANNA');
const signature = make.signatureRecord(key, Buffer.from('x'));

test.each([
  ['dfue-signature', 0, gzipSync(signature)],
  ['dfue-signature', 1, signature.subarray(0, 500)],
  ['dfue-public-key', 0, make.publicKeyFile(key)],
])('%s with %i errors can be neither converted nor migrated', async (format, errors, bytes) => {
  expect(await report(bytes)).toMatchObject({ format, errors, actions: [] });
});

test('a hash that looks like an IBAN is not masked', async () => {
  const text = 'de89370400440532013000aabbccddee';
  const { facts } = await report(
    make.encryptedFile({ ...key, hash: Buffer.from(text, 'hex') }, Buffer.from('x')),
  );
  expect(facts).toContainEqual({ name: 'Hash of the INI letter', text });
});

test("a customer log shows each order's outcome, and no account", async () => {
  const log = make.logEntry(
    make.CHECK,
    'IZV A001',
    'DE89370400440532013000 gesperrt [71]',
    '',
    'Kontonummer : 0532013000',
  );
  const shown = await report(log);
  expect(shown.facts).toContainEqual({
    name: 'Order in line 1',
    text: expect.stringContaining('IZV A001, failed'),
  });
  expect(JSON.stringify(shown)).not.toContain('0532013000');
});

test('the service keeps a customer log, but no file with private keys', async () => {
  const { site, anna } = await bankOnline();
  const upload = (body) => anna.call('inspectPaymentFile', { query: { fileName: 'upload' }, body });
  const stored = () => site.query('SELECT id FROM stored_files');

  const before = await stored();
  const refused = await upload(
    make.rdhFile({ password: 'x', keys: [{ key, type: 0, version: 1 }], bankKey: key }),
  );
  expect(refused.body.problems).toMatchObject([{ code: 'key-file' }]);
  expect(await stored()).toEqual(before);

  const { body: log } = await upload(
    make.logEntry(make.CHECK, 'IZV A001', 'Unterschrift(en) fehlerhaft [25]'),
  );
  expect(log).toMatchObject({ format: 'dfue-customer-log', count: 1, errors: 1, actions: [] });
  expect(await anna.ok('getPaymentFile', { params: log })).toEqual(log);
});
