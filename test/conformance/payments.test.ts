import { fileSource, splitCsv } from 'ibanwerk/files';
import { DtausWriter, accountLabel, type DtausOrder, type Payment } from 'ibanwerk/payments';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { inspectFile } from '../../apps/server/src/standalone/inspect-file.js';
import { EUROPEAN_FILES } from './payments-european.js';
import { GERMAN_FILES } from './payments-german.js';
import { referencePath } from './reference.js';

const EXPECTATIONS = { ...GERMAN_FILES, ...EUROPEAN_FILES };

const [columns = [], ...lines] = readFileSync(referencePath('payments', 'expected.csv'), 'utf8')
  .trim()
  .split(/\r?\n/)
  .map((line) => splitCsv(line, ',') ?? []);
const rows = lines.map((cells) => Object.fromEntries(columns.map((column, at) => [column, cells[at] ?? ''])));

/** The flaws that `own_notes` can name, so that none rests on the tables of expectations alone. */
const NOTED_FLAWS = [
  [/totals DIFFER|do NOT add up/, /total|balance/],
  [/fail mod 97/, /iban/],
  [/no E record/, /no-trailer/],
  [/creation date is blanks/, /date/],
  [/NOT CONFORMING/, /length|numeric/],
] as const;

async function inspect(file: string) {
  const payments: Payment[] = [];
  const { report } = await inspectFile(fileSource(referencePath('payments', file)), {
    onEntries: (entries) => void payments.push(...entries.filter((entry) => entry.type === 'payment')),
  });
  return { report, payments, errors: report.problems.filter(({ severity }) => severity === 'error') };
}

test('there is an expectation for each row, and for nothing else', () => {
  expect(Object.keys(EXPECTATIONS).sort()).toEqual(rows.map(({ file }) => file).sort());
});

describe.each(rows)('$file', (row) => {
  const file = row.file ?? '';
  const expected = EXPECTATIONS[file];

  test('has the format, count, total and first account', async () => {
    const { report, payments } = await inspect(file);
    expect([report.format, String(report.count)]).toEqual([expected?.format, row.own_count]);
    if (row.own_total) expect(report.total.toString()).toBe(row.own_total);
    if (!row.own_first_account || expected?.firstAccount === 'unchecked') return;
    const [first] = payments;
    const party =
      expected?.firstAccount === 'owner' ? (report.batches[0]?.owner ?? first?.owner) : first?.counterparty;
    expect(accountLabel(party?.account ?? {})).toBe(row.own_first_account.replace(/^\//, ''));
  });

  test('has each noted flaw, and no other error', async () => {
    const { report, errors } = await inspect(file);
    expect(errors.map(({ field, code }) => [field, code].filter(Boolean).join(' '))).toEqual(
      expected?.errors,
    );
    const messages = report.problems.map(({ message }) => message).join('\n');
    for (const words of expected?.says ?? []) expect(messages).toContain(words);
    for (const [note, code] of NOTED_FLAWS)
      if (note.test(row.own_notes ?? '')) expect(errors.map((error) => error.code).join()).toMatch(code);
    if (row.peer_verdict === 'reject') expect(errors).not.toEqual([]);
  });
});

test('umlauts and all 15 extensions come out as jDTAUS has them', async () => {
  const { report, payments } = await inspect('dtaus/jdtaus-extensions-umlauts.dta');
  expect(report.batches[0]?.owner?.name).toBe('ABCDEFGHUJKI.UHZGTÄÖÜß+ ,$&');
  expect(payments[0]?.counterparty.name).toBe('ABCDEFGHIJKLMNOPQRSTUÄÖÜß$.1BCDEFGHIJKLMNOPQRSTUÄÖÜß$.');
  expect(payments[0]?.purposeLines).toHaveLength(14);
  expect(accountLabel(payments[0]?.owner.account ?? {})).toBe('55555555/6666666666');
});

test("our writer gives another project's DTAUS file byte for byte", async () => {
  const file = 'dtaus/mikezter-one-debit.dta';
  const { report, payments } = await inspect(file);
  const writer = new DtausWriter(report.batches[0] as DtausOrder);
  const written = Buffer.concat([
    writer.header(),
    ...payments.map((payment) => writer.add(payment)),
    writer.trailer(),
  ]);
  expect(written.toString('latin1')).toBe(readFileSync(referencePath('payments', file), 'latin1'));
});
