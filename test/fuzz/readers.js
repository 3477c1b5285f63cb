// The process that reads what the fuzzer makes. It answers each input with how the reader ended, and its CPU time.
import { Converter, readDirectory } from 'ibanwerk/accounts';
import * as dfue from 'ibanwerk/dfue';
import { InputError, UsageError, bufferSource, fileSource, packagePath } from 'ibanwerk/files';
import { ChangeTable } from 'ibanwerk/ibanhin';
import { openReports } from 'ibanwerk/kowa';
import { migrate } from 'ibanwerk/payments';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const fromServer = (path) => import(`../../dist/apps/server/src/${path}.js`);
const { convertAnyFile } = await fromServer('standalone/convert-any-file');
const { inspectFile } = await fromServer('standalone/inspect-file');
const { loadSettings } = await fromServer('settings/load');

const [scratch] = process.argv.slice(2);
const now = new Date('2026-03-10T12:00:00Z');
const converter = new Converter(await readDirectory(fileSource(packagePath('examples/blz-sample.txt'))));
const nowhere = { create: async () => ({ write: async () => {} }), discard: async () => {} };

const example = (name) => fileSource(packagePath(`examples/${name}`));
const migrated = (to, order, mandates) =>
  migrate(order, nowhere, {
    to,
    converter,
    now,
    mandates,
    messageId: 'FUZZ',
    creditorId: 'DE98ZZZ09999999999',
  });

const READERS = {
  migrate: (source) => migrated('sepa', source, example('mandates.csv')),
  mandates: (source) => migrated('sepa', example('payments/debits.dta'), source),
  inspect: (source) => inspectFile(source, { converter }),
  convert: (source) => convertAnyFile(source, nowhere, { converter, now }),
  changes: (source) => ChangeTable.load(source),
  keys: (source) => dfue.readRdhFile(source),
  async reports(source) {
    const table = await openReports(source, { kind: 'bank', environment: 'PRODUKTION', now, converter });
    for await (const rows of table.comparedRows()) void rows;
  },
  settings(_, bytes) {
    writeFileSync(join(scratch, 'ibanwerk.yaml'), bytes);
    return loadSettings(join(scratch, 'ibanwerk.yaml'), { SECRET: 'invented' });
  },
};

process.on('message', async ({ reader, name, bytes }) => {
  const start = process.cpuUsage();
  const refusal = reader === 'settings' ? UsageError : InputError;
  const outcome = await READERS[reader](bufferSource(name, bytes), bytes).then(
    () => 'read',
    (error) => (error instanceof refusal ? 'refused' : String(error?.stack ?? error).slice(0, 800)),
  );
  const { user, system } = process.cpuUsage(start);
  process.send({ outcome, cpuSeconds: (user + system) / 1e6 });
});
process.send({});
