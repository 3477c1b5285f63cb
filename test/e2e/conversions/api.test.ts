import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { Database } from '../../../apps/server/src/platform/database/database.js';
import { FileStore } from '../../../apps/server/src/platform/file-store/file-store.js';
import { until } from '../../harness/service.js';
import { OTHER, OWN, THIRD, bankOnline, example, ibanhin, reaching, texts } from './conversions.fixture.js';

const FILE = ibanhin(
  OWN,
  { ...OTHER, account: '88112238', reference: '=1+1' },
  { blz: '20099920', account: '5566770', reference: '<b>Müller</b>' },
);

async function converted(body = FILE, query = {}) {
  const online = await bankOnline();
  const { id } = await online.anna.ok('uploadConversion', { query: { fileName: 'a.csv', ...query }, body });
  return { ...online, params: { id }, conversion: await reaching(online.anna, id, 'converted') };
}

test('an upload is converted, counted and offered for download', async () => {
  const { site, anna, params, conversion } = await converted();
  expect(conversion).toMatchObject({
    customer: null,
    receivedBy: 'anna',
    records: 3,
    converted: 1,
    doubtful: 1,
    refused: 1,
    basis: { editionId: '1', knowledge: 'extended' },
    codes: [
      { code: '00', count: 1 },
      { code: '11', kind: 'refused' },
      { code: '14', kind: 'review' },
    ],
    problems: [{ line: 2, field: 'Kontonummer' }],
  });

  const fileId = conversion.files.find(({ kind }) => kind === 'own').id;
  expect(await anna.ok('downloadConversionFile', { params: { ...params, fileId } })).toContain(OWN.iban);
  expect((await anna.call('downloadConversionFile', { params: { id: '2', fileId } })).status).toBe(404);
  expect(await site.query("SELECT actor FROM audit_entries WHERE action = 'file.downloaded'")).toEqual([
    { actor: 'anna' },
  ]);
  expect((await anna.ok('listFindings')).items).toMatchObject([
    {
      kind: 'conversion-doubtful',
      subjectId: params.id,
      explanation: { cause: { en: expect.stringContaining('must be confirmed') } },
    },
  ]);
  expect((await anna.ok('listConversions', { query: { state: 'converted' } })).items).toMatchObject([params]);
  expect((await anna.ok('listConversions', { query: { customer: 'verein' } })).items).toEqual([]);
  const metrics = (await anna.fetch('/metrics')).body;
  expect(metrics).toContain('ibanwerk_conversions{state="converted"} 1');
  expect(metrics).toContain('ibanwerk_conversion_records{code="14"} 1');
  expect(metrics).toContain('ibanwerk_directory_days_left{knowledge="extended"} 67');
});

test('the records that need attention are paged, masked, and exported as text', async () => {
  const { site, anna, params } = await converted();
  const records = (query) => anna.ok('listConversionRecords', { params, query });
  const first = await records({ limit: 1 });
  expect(first.items).toMatchObject([{ line: 2, account: '*****238', code: '11', iban: null }]);
  expect((await records({ cursor: first.nextCursor })).items).toMatchObject([{ reference: '<b>Müller</b>' }]);
  expect((await records({ code: '14' })).items).toMatchObject([{ line: 3 }]);

  const exported = await anna.ok('exportConversionRecords', { params, query: { format: 'csv' } });
  expect(exported).toContain("'=1+1");
  expect(exported + JSON.stringify(await site.query('SELECT * FROM conversion_records'))).not.toMatch(
    /88112238|5566770/,
  );
});

test('an upload for a customer also goes to their outbox, which must be a plain folder', async () => {
  const { site, anna } = await converted(FILE, { customer: 'verein' });
  expect(await until(() => texts(site, 'conversions', 'verein')['IBANRUECK_a.csv'])).toContain(OWN.iban);
  for (const customer of ['../verein', '.hidden', 'ü'.repeat(3) + '/x', '語'.repeat(100)])
    expect(
      (await anna.call('uploadConversion', { query: { fileName: 'a.csv', customer }, body: FILE })).status,
    ).toBe(400);
});

test('a refused upload shows its cause', async () => {
  const { anna } = await bankOnline();
  const { id } = await anna.ok('uploadConversion', { query: { fileName: 'a.txt' }, body: 'Guten Tag\n' });
  expect(await reaching(anna, id, 'refused')).toMatchObject({
    problems: [{ severity: 'error' }],
    files: [{ kind: 'input' }, { kind: 'refusal' }],
  });
});

test('one account is explained', async () => {
  const { anna } = await bankOnline();
  const check = (body) => anna.ok('checkAccount', { body });
  const result = await check({ blz: '370 400 44', account: THIRD.account });
  expect(result).toMatchObject({
    code: '00',
    iban: THIRD.iban,
    method: { number: '13' },
    rule: { number: '0005' },
    basis: { editionId: '1' },
  });
  expect(result.steps.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(['bank', 'rule', 'iban', 'bic']),
  );
  expect(await check({ iban: 'de88 3704 0044 0532 0130 00' })).toMatchObject({ code: '11', iban: null });
  expect(await check({ iban: 'gb82 west 1234 5698 7654 32' })).toMatchObject({
    code: '50',
    iban: 'GB82WEST12345698765432',
  });
});

test('a payment file is inspected, shown masked, and converted', async () => {
  const { site, anna } = await bankOnline();
  const inspect = (fileName: string, body) => anna.call('inspectPaymentFile', { query: { fileName }, body });
  const { body: file } = await inspect('run.dta', example('payments/transfers.dta'));
  expect(file).toMatchObject({
    format: 'dtaus',
    hasDebits: false,
    total: expect.stringMatching(/^\d+\.\d\d$/),
  });
  expect(file.actions).toContain('convert');
  expect(file.entries).toHaveLength(file.count);
  for (const { account } of [...file.entries, ...file.batches])
    expect(account).toMatch(/^\d{8}\/\*+\d{0,3}$/);
  expect(await anna.ok('getPaymentFile', { params: file })).toEqual(file);
  expect(await site.query("SELECT FROM audit_entries WHERE action = 'payment-file.opened'")).toHaveLength(1);

  const { id } = await anna.ok('convertPaymentFile', { params: file, body: {} });
  expect((await reaching(anna, id, 'converted')).records).toBe(file.count + 1);

  expect((await inspect('a.csv', FILE)).body).toMatchObject({ format: 'ibanhin', actions: ['convert'] });
  expect((await inspect('letter.txt', 'Guten Tag\n')).body.problems).toMatchObject([
    { code: 'unknown-format' },
  ]);
  expect((await anna.ok('listPaymentFiles')).items).toMatchObject([
    { fileName: 'a.csv' },
    { fileName: 'run.dta' },
  ]);
});

test('debits are migrated to SEPA once creditor ID and mandates are given, and the totals add up', async () => {
  const { site, api, anna } = await bankOnline();
  const file = await anna.ok('inspectPaymentFile', {
    query: { fileName: 'debits.dta' },
    body: example('payments/debits.dta'),
  });
  expect(file).toMatchObject({ hasDebits: true, actions: ['convert', 'migrate'] });
  const params = { id: file.id };
  const migrate = () =>
    anna.call('migratePaymentFile', { params, body: { to: 'sepa', creditorId: 'DE98ZZZ09999999999' } });
  const mandates = (body) => anna.ok('uploadMandates', { params, query: { fileName: 'mandates.csv' }, body });

  expect((await migrate()).status).toBe(400);
  const wrong = await mandates('Guten Tag\n');
  expect((await migrate()).status).toBe(422);
  await mandates(example('mandates.csv'));
  expect(await api.server.get(FileStore).find(wrong.id)).toBeUndefined();

  const { body: made } = await migrate();
  expect(made.input).toEqual({ count: file.count, total: file.total });
  expect(made.output.count + made.remainder.count).toBe(file.count);
  const fileId = made.files.find(({ name }) => name.endsWith('.xml')).id;
  const xml = await anna.ok('downloadMigrationFile', { params: { ...params, fileId } });
  expect(xml).toContain('pain.008.001.08');
  expect(xml).toContain(`<CtrlSum>${made.output.total}</CtrlSum>`);
  expect((await anna.call('downloadMigrationFile', { params: { id: '2', fileId } })).status).toBe(404);
  expect((await anna.ok('getPaymentFile', { params })).migrations).toEqual([made]);
  expect(await site.query("SELECT actor FROM audit_entries WHERE action = 'payment-file.migrated'")).toEqual([
    { actor: 'anna' },
  ]);
});

test('a payment file shows sums for each currency, balances, and what became of a payment', async () => {
  const { anna } = await bankOnline();
  const inspect = (body) => anna.ok('inspectPaymentFile', { query: { fileName: 'file' }, body });
  expect((await inspect(example('payments/etranger.cfonb320'))).batches[0].currencies).toEqual([
    { currency: 'JPY', count: 1, total: '123456.00' },
    { currency: 'USD', count: 1, total: '250.50' },
  ]);
  expect((await inspect(example('payments/status.pain002.xml'))).entries).toMatchObject([
    { status: 'RJCT AC04' },
  ]);

  const statement = Buffer.from(example('payments/statement.camt053.xml'));
  const zip = await inspect(
    Buffer.from(zipSync({ 'a_DE69100999100001234566.xml': statement, 'b.xml': statement })),
  );
  expect(zip).toMatchObject({ format: 'camt.053', count: 4, problems: [{ code: 'balance-gap' }] });
  expect(zip.batches[1]).toMatchObject({ file: 'b.xml', closing: { amount: '979.90', currency: 'EUR' } });
  expect(JSON.stringify(zip)).not.toContain('1234566');

  const supa = await inspect(readFileSync(packagePath('test/fixtures/payment-faults/no-owner-name.supa')));
  const made = await anna.ok('migratePaymentFile', {
    params: supa,
    body: { to: 'sepa', ownerName: 'Verein' },
  });
  expect(made.currencies).toMatchObject([{ currency: 'EUR', output: { count: 1, total: '12.00' } }]);
});

test('pages still answer once the files are erased', async () => {
  const { site, api, anna, params } = await converted();
  const file = await anna.ok('inspectPaymentFile', { query: { fileName: 'a.csv' }, body: FILE });
  const ids = (await site.query('SELECT id FROM stored_files')).map(({ id }) => id);
  await api.server.get(FileStore).erase(api.server.get(Database).manager, ids);

  expect(await anna.ok('getConversion', { params })).toMatchObject({ fileName: null, files: [], records: 3 });
  expect((await anna.ok('listPaymentFiles')).items).toMatchObject([{ fileName: null, count: 3 }]);
  expect((await anna.call('convertPaymentFile', { params: file, body: {} })).status).toBe(404);
});
