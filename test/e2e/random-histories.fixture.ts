import fc from 'fast-check';
import { checkRow } from 'ibanwerk/kowa';
import { REPORT_STATES } from '../../apps/server/src/contract/states.js';
import { fingerprintOf, keptValue } from '../../apps/server/src/features/reports/import/fingerprint.js';
import { copyRows } from '../../apps/server/src/platform/database/copy.js';
import { inventedIban, inventedIdNr } from '../harness/reports.js';

// Random histories of invented people, written straight into the tables. They include some that the service could not
// reach. All values come from small sets, so that rows often equal a stored report in content, account or time.

const HOUR = 3_600_000;
const ORIGINS = ['file', 'submission', 'correction', 'resend', 'cancellation'];

const often = (weight, value, other) => fc.oneof({ weight, arbitrary: fc.constant(value) }, other);
/** Hours from now. */
const hours = fc.constantFrom(-2000, -4, -3, -2, -1, 0, 1);

/** Fields of a row about person n. `target` is the UUID of one of the person's reports, or an unknown one. */
const CONTENTS = [
  (n) => ({ iban: inventedIban(n) }),
  (n) => ({ iban: inventedIban(n) }),
  (n) => ({ iban: inventedIban(n), firstName: 'Ida' }),
  (n) => ({ iban: inventedIban(n + 500_000) }),
  (n) => ({ iban: inventedIban(n + 500_000), lastName: '' }),
  (n) => ({ iban: inventedIban(n), idNr: '' }),
  () => ({ reason: 'AUFHE' }),
  (_, target) => ({ refUuid: target }),
  (_, target) => ({ refUuid: target, kdOrdBegriff: 'again' }),
];
const content = fc.record({ form: fc.nat(CONTENTS.length - 1), target: often(2, 0, fc.nat(3)) });

const storedReport = fc.record({
  content,
  reporter: often(3, 'kasse', fc.constant('other')),
  state: fc.oneof(
    fc.constant('accepted'),
    fc.constantFrom(...REPORT_STATES),
    fc.constantFrom(...REPORT_STATES),
  ),
  fault: often(
    1,
    null,
    fc.constantFrom('missing-value', 'refused-rival', 'withdrawn', 'named-in-file-error'),
  ),
  returnCode: often(1, null, fc.constantFrom('00', '01', '04', '11', '15', '23')),
  origin: often(1, 'file', fc.constantFrom(...ORIGINS)),
  createdAt: hours,
  importedAt: hours,
});

const incomingRow = fc.record({
  content,
  statedAt: often(1, null, hours),
});

const history = fc.record({
  reports: fc.array(storedReport, { maxLength: 5 }),
  rows: fc.array(incomingRow, { minLength: 1, maxLength: 3 }),
});

const uuidOf = (n, place) => `00000000-0000-4000-8000-${String(n * 10 + place).padStart(12, '0')}`;

/** Stores the histories of `count` people. Gives the rows of a file about them. */
export async function storeRandomHistories(tx, count, checkContext) {
  const at = (offset) => new Date(checkContext.now.getTime() + offset * HOUR);
  const birthDate = `01.01.${checkContext.now.getUTCFullYear() - 5}`;
  const checked = (n, { form, target }, more = {}) => {
    const fields = CONTENTS[form](n, uuidOf(n, target));
    return checkRow(
      { idNr: inventedIdNr(n), birthDate, lastName: 'Muster', ...fields, ...more },
      checkContext,
    );
  };
  const histories = fc.sample(fc.noBias(history), count);

  const tables = { report_imports: [], reports: [], report_data: [] };
  histories.forEach(({ reports }, n) =>
    reports.forEach(({ reporter, state, fault, returnCode, origin, ...report }, place) => {
      const id = tables.reports.length + 1;
      const row = checked(n, report.content);
      const idNr =
        row.kind === 'storno'
          ? reports[report.content.target]
            ? inventedIdNr(n)
            : null
          : keptValue(row, 'idNr');
      tables.report_imports.push({
        id,
        reporter_id: reporter,
        origin,
        actor: 'x',
        imported_at: at(report.importedAt),
      });
      tables.reports.push({
        ...{ id, uuid: uuidOf(n, place), import_id: id, reporter_id: reporter, kind: row.kind, state, fault },
        ...{ ref_uuid: row.values.refUuid, created_at: at(report.createdAt), return_code: returnCode },
      });
      tables.report_data.push({
        ...{ report_id: id, fingerprint: `\\x${fingerprintOf(row)}`, id_nr: idNr },
        ...{ iban: keptValue(row, 'iban'), reason: keptValue(row, 'reason') },
      });
    }),
  );
  for (const [table, rows] of Object.entries(tables))
    await copyRows(tx, table, Object.keys(rows[0]), rows.map(Object.values));
  await tx.query('ANALYZE report_imports, reports, report_data');

  const rows = histories.flatMap(({ rows }, n) =>
    rows.map(({ content, statedAt }) =>
      checked(n, content, { createdAt: statedAt === null ? '' : at(statedAt).toISOString() }),
    ),
  );
  return rows.map((row, place) => ({ ...row, line: place + 2 }));
}
