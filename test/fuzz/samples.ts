import * as sheetjs from '@e965/xlsx';
import { packagePath } from 'ibanwerk/files';
import { readFileSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import * as dfue from '../../libs/dfue/src/dfue.fixture.js';
import { row, sampleWorkbook } from '../../libs/files/src/workbook/sample-workbook.fixture.js';
import { ANSWER, FILE_ERROR, REQUEST } from '../../libs/kowa/src/handbook.fixture.js';

const made = (reader, name, content) => ({ reader, name, bytes: Buffer.from(content) });
const file = (reader, path) => made(reader, basename(path), readFileSync(packagePath(path)));
const example = (reader, name) => file(reader, `examples/${name}`);

const payments = readdirSync(packagePath('examples/payments')).map((name) =>
  example('inspect', `payments/${name}`),
);
const key = dfue.makeKey('A004', 'ANNA');
const signed = Buffer.from('invented');

const WORKBOOK = sampleWorkbook(
  row('Name', 'BLZ', 'Kontonummer') +
    '<row r="2"><c r="A2" t="s"><v>0</v></c><c r="B2"><f>1+1</f><v>10099910</v></c><c r="C2" s="1"><v>1234566</v></c></row>' +
    row('Max Muster', 20099910, 88112237, 'Notiz'),
  {
    strings: ['<si><r><t>Erika </t></r><r><t>Muster</t></r></si>'],
    formats: ['0000000000', 14],
    before: '<dimension ref="A1:E3"/><cols><col min="1" max="3" width="20"/></cols>',
    after: '<autoFilter ref="A1:C3"/><mergeCells><mergeCell ref="D3:E3"/></mergeCells>',
  },
);

const xls = (rows) =>
  sheetjs.write(sheetjs.utils.book_new(sheetjs.utils.aoa_to_sheet(rows)), {
    type: 'buffer',
    bookType: 'xls',
  });

const SETTINGS = `${readFileSync(packagePath('examples/ibanwerk.yaml'), 'utf8')}
access: { publicUrl: 'https://ibanwerk.example', trustedProxies: [10.0.0.0/24], idleTime: 30m }
jobs:
  schedules: { alerts: '*/5 6-18 * * 1-5' }
alerts:
  webhook: { url: 'https://alarm.example/a', token: &secret { env: SECRET } }
network:
  proxy: { url: 'http://proxy.example:3128', user: a, password: *secret, except: [.bank.example] }
limits: { inputBytes: 1 GiB, xmlDepth: 64 }
`;

/** Valid files by kind, each with the reader in readers.js that takes it. */
export const SAMPLES = {
  tables: [
    example('convert', 'members.csv'),
    example('convert', 'IBANHIN.csv'),
    example('reports', 'reports.csv'),
    example('changes', 'changes.csv'),
    example('mandates', 'mandates.csv'),
  ],
  workbooks: [
    made('convert', 'list.xlsx', WORKBOOK),
    file('convert', 'test/fixtures/workbooks/cdata.xlsx'),
    file('convert', 'test/fixtures/workbooks/streamed-zip.xlsx'),
  ],
  'older workbooks': [
    made(
      'convert',
      'list.xls',
      xls([
        ['Name', 'BLZ', 'Kontonummer'],
        ['Erika Muster', 10099910, 1234566],
      ]),
    ),
    file('convert', 'test/fixtures/office-files/list.ods'),
    file('convert', 'test/fixtures/workbooks/html-table.xls'),
  ],
  XML: [
    ...payments.filter(({ name }) => name.endsWith('.xml')),
    ...[REQUEST, ANSWER, FILE_ERROR].map((xml, at) => made('inspect', `elma-${at}.xml`, xml)),
  ],
  'fixed records': [
    example('convert', 'IBANHIN.txt'),
    example('inspect', 'IBANHIN.txt'),
    example('inspect', 'blz-sample.txt'),
  ],
  'payment files': [
    ...payments.filter(({ name }) => !name.endsWith('.xml')),
    example('convert', 'payments/debits.dta'),
    example('convert', 'payments/accounts.supa'),
    ...['debits.dta', 'transfers.tape', 'payments.supa', 'virements.cfonb160'].map((name) =>
      example('migrate', `payments/${name}`),
    ),
  ],
  'DFÜ files': [
    made('inspect', 'public.key', dfue.publicKeyFile(key)),
    made('inspect', 'signature', dfue.signatureRecord(key, signed)),
    made('inspect', 'encrypted', dfue.encryptedFile(dfue.makeKey('V001', 'BANK'), signed)),
    made(
      'inspect',
      'log.ptk',
      dfue.logEntry(dfue.CHECK, 'IZV A001', 'Fehler [25]', 'Summe : 1,00').repeat(2),
    ),
    made(
      'keys',
      'rdh.key',
      dfue.rdhFile({ password: 'x', keys: [{ key, type: 0, version: 1 }], bankKey: key }),
    ),
  ],
  settings: [made('settings', 'ibanwerk.yaml', SETTINGS)],
};
