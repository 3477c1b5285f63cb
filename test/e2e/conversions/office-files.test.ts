import { bufferSource, openWorkbook, packagePath } from 'ibanwerk/files';
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BANK, reportingService } from '../reporting.fixture.js';
import { OWN, SHIFTED, THIRD, bank } from './conversions.fixture.js';

const FILES = new Map(
  ['office-files', 'workbooks'].flatMap((folder) =>
    readdirSync(packagePath('test/fixtures', folder)).map(
      (name) => [name, readFileSync(packagePath('test/fixtures', folder, name))] as const,
    ),
  ),
);

const [A, B, C] = [OWN.iban, THIRD.iban, 'DE85100999100007654320'];
const DONATION = 'DE46370999100000001115';
const ok = (...ibans: string[]) => ibans.map((iban) => `${iban} 00`);
const times = (count: number, row: string) => Array(count).fill(row);

/** The IBAN and the code of each answered row, or the German refusal. */
const EXPECTED: Record<string, string[] | RegExp> = {
  'ledger-number.csv': /"Konto".*"Bank-Kontonr\.".* Bitte /,
  'two-sheets.xlsx': /Fußball.*Tennis.* Bitte /,
  'self-made-iban.csv': [
    `${SHIFTED.iban} 51`,
    ...ok(SHIFTED.iban),
    `${DONATION} 51`,
    `${DONATION} 01`,
    `${B} 51`,
    ...ok(B),
  ],
  'mistyped-iban.csv': [`${A} 51`, `${B} 51`, `${A} 51`],
  'stock.csv': [...ok(B), 'DE65100999100002345676 13', ...ok(A)],
  'spellings.csv': [
    ...ok(B, B, B, B),
    ...times(3, `${B} 51`),
    ...ok(B, B, B),
    ...times(2, `${A} 51`),
    ...ok(A, A, B, B),
  ],
  'hidden-sheet.xlsx': ok(A),
  'two-pairs.csv': ok(A),
  'list-with-land.csv': ok(A),
  'formats.xlsx': ok(A),
  'apostrophes.csv': ok(A),
  'two-header-rows.csv': ok(A),
  'sep.csv': ok(A),
  'ascii.csv': ok(A),
  'totals.csv': ok(A, B),
  'merged.xlsx': ok(A, C),
  'list.ods': ok(A),
  'one-cell.csv': ok(A, B),
  'bankverbindung.csv': ok(B),
  'iban-nr.csv': ok(B),
  'numbered.csv': ok(A),
  'ibans.txt': ok(B, A),
  'IBANHIN.zip': ok(A, C),
  'IBANHIN-de00.txt': ok(A, B),
  'IBANHIN-austria.csv': ok(A),
  'cdata.xlsx': ok(B, A, 'DE46100999100000047118'),
  'chart-sheet.xlsx': ok(B, A),
  'no-cell-refs.xlsx': ok(B, A),
  'odd-cell.xlsx': ok(B, A),
  'part-names.xlsx': ok(B, A),
  'streamed-zip.xlsx': ok(B, A),
  'html-table.xls': ok(B),
};

async function textOf(name: string, bytes: Buffer) {
  const workbook = await openWorkbook(bufferSource(name, bytes));
  if (!workbook) return bytes.toString('latin1');
  let text = '';
  for (const sheet of workbook.sheets) {
    for await (const rows of sheet.rows()) text += rows.map(({ cells }) => `${cells.join(';')}\n`).join('');
  }
  return text;
}

/** In a list, our IBAN stands before the BIC and the code; in IBANRUECK, before the reserve and the code. */
const ANSWER = /(DE\d{20})(?:[;,][A-Z\d]{11}[;,]|";;| {20})(\d\d)\b/g;

test('files as offices send them get the right IBANs or a clear question, through the inbox', async () => {
  const { site, service } = await bank();
  for (const name in EXPECTED) site.drop('conversions', name, name, FILES.get(name));
  expect((await service.run('convert')).outcome).toBe('attention');

  const answers = {};
  for (const name in EXPECTED) {
    const [file, bytes] = Object.entries(site.outbox('conversions', name)).find(([file]) =>
      /^(IBANRUECK|Abweisung)/.test(file),
    );
    answers[name] = file.startsWith('Abweisung')
      ? `${bytes}`
      : [...(await textOf(file, bytes)).matchAll(ANSWER)].map(([, iban, code]) => `${iban} ${code}`);
  }
  const expected = Object.entries(EXPECTED).map(([name, rows]) => [
    name,
    rows instanceof RegExp ? expect.stringMatching(rows) : rows,
  ]);
  expect(answers).toEqual(Object.fromEntries(expected));
});

test('tables of reports with misleading dates and names get the right verdicts, through the inbox', async () => {
  const { site, run } = await reportingService({ reporters: [BANK] });
  for (const name of ['date1904.xlsx', 'date-zero.xlsx', 'garbled.csv'])
    site.drop('reports', 'bank', name, FILES.get(name));
  await run('import-reports');
  const result = (name) => {
    const { ready, problems } = JSON.parse(`${site.outbox('reports', 'bank')[`${name}.result.json`]}`);
    return [
      ready,
      ...problems.filter(({ severity }) => severity === 'error').map(({ line, field }) => `${line} ${field}`),
    ];
  };
  expect(result('date1904.xlsx')).toEqual([1, '3 GebDt']);
  expect(result('date-zero.xlsx')).toEqual([1, '2 GebDt']);
  expect(result('garbled.csv')).toEqual([0, '2 Nachname', '3 Nachname']);
});
