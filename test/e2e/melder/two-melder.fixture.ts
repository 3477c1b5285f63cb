import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../harness/cli.js';
import { inventedIban, inventedRow, reportsCsv } from '../../harness/reports.js';
import { reviewDesk } from '../api.fixture.js';
import { KASSE, OTHER_BANK, column } from '../reporting.fixture.js';

export const [OWN, OTHER] = ['kasse', 'fremd'];
const OTHER_KASSE = { ...OTHER_BANK, id: OTHER, kind: 'familienkasse', name: 'Familienkasse Fremdland' };

/** A child of one year, so that it is not among those who turn 18 within the next ten. */
const SHARED = 16;
const OUTDATED_IBAN = 'DE46100999100000047118';

export const child = (n, changes = {}) => ({
  ...inventedRow(n, { kind: 'familienkasse' }),
  BIC: '',
  ...changes,
});

/** A service for two Familienkassen. Lena is an admin who is limited to the first, and Adam is an admin of both. */
export async function twoMelder() {
  const changes = join(scratchFolder(), 'changes.csv');
  // The accounts are checked again only when the table has changed.
  const moveAccount = (version) =>
    writeFileSync(
      changes,
      `BLZ alt;Kontonummer alt;BLZ neu;Kontonummer neu\n10099910;47118;37040044;532013000\n1111111${version};;37040044;\n`,
    );
  moveAccount(0);
  const t = await reviewDesk(
    {
      reporters: [KASSE, OTHER_KASSE],
      reporting: { fourEyes: true },
      conversion: { changes },
    },
    { codeFor: (message) => (JSON.stringify(message).includes('Abgelehnt') ? '01' : undefined) },
  );
  const [lena, adam] = [await t.limitedTo([OWN], 'lena', 'admin'), await t.as('adam', 'admin')];
  const last = async (sql, reporterId) => (await column(t.site, `${sql} ORDER BY 1 DESC`, [reporterId]))[0];
  const lastReport = (where, reporterId) =>
    last(
      `SELECT id FROM reports JOIN report_data ON id = report_id WHERE reporter_id = $1 AND ${where}`,
      reporterId,
    );
  const lastDelivery = (reporterId) => last('SELECT id FROM deliveries WHERE reporter_id = $1', reporterId);

  function stock(reporterId, rows) {
    t.clock.advance(1000);
    const query = { reporterId, fileName: 'bestand.csv', stock: 'true' };
    return t.olga.ok('importReports', { query, body: reportsCsv(rows) });
  }

  /** Gives a Melder one of everything, and returns the ids. Both Melder report the same child `shared`. */
  async function fill(reporterId) {
    const first = reporterId === OWN ? 100 : 200;
    const plain = Array.from({ length: 8 }, (_, n) => child(first + n));
    const kept = [
      child(SHARED, { Nachname: 'Gemeinsam', IBAN: inventedIban(first + 90) }),
      child(first + 10, { Nachname: 'Abgelehnt' }),
      child(first + 11, { IBAN: 'DE00' }),
      child(first + 12, { IBAN: OUTDATED_IBAN }),
      child(first + 13, { GebDt: `01.01.${t.clock.now().getUTCFullYear() - 15}` }),
    ];
    const { importId } = await stock(reporterId, [...plain, ...kept]);
    await t.send();
    const delivery = await lastDelivery(reporterId);
    const { files } = await t.rita.ok('releaseDelivery', { params: { id: delivery } });
    await t.round();
    moveAccount(reporterId === OWN ? 1 : 2);
    await t.run('check-accounts');

    // One child drops out and one is new. The next stock has shrunk, and is held.
    await stock(reporterId, [...plain.slice(1), ...kept, child(first + 14)]);
    await t.send();
    const held = await stock(reporterId, kept);
    const finding = await last(
      `SELECT f.id FROM findings f JOIN report_arrivals a ON a.id::text = subject_id
       WHERE kind = 'stock-held' AND reporter_id = $1`,
      reporterId,
    );
    const report = await lastReport("last_name = 'Gemeinsam'", reporterId);
    await (await t.as(`${reporterId}-reader`, 'auditor')).ok('getReport', { params: { id: report } });
    const invalid = await lastReport("state = 'invalid'", reporterId);
    const assignee = `clerk_${reporterId}`;
    await t.limitedTo([reporterId], assignee, 'reviewer');
    await t.rita.ok('updateCases', {
      body: { type: 'report', ids: [invalid], assignee, followUpOn: '2020-01-01', note: reporterId },
    });
    return {
      reporterId,
      importId,
      delivery,
      file: files[0].id,
      waiting: await lastDelivery(reporterId),
      held: held.stock.heldId,
      finding,
      report,
      uuid: (await column(t.site, 'SELECT uuid FROM reports WHERE id = $1', [report]))[0],
      invalid,
      rejected: await lastReport("state = 'rejected'", reporterId),
      outdated: await lastReport(`iban = '${OUTDATED_IBAN}'`, reporterId),
      dropout: await last('SELECT report_id FROM dropouts WHERE reporter_id = $1', reporterId),
      token: (
        await (reporterId === OWN ? lena : adam).ok('createToken', {
          body: { name: reporterId, roles: ['auditor'] },
        })
      ).token.id,
      basis: (await adam.ok('listNewIbans')).items[0].basis,
    };
  }

  return { ...t, lena, adam, fill };
}

/** The ids of a Melder that does not exist. */
export function nobody(ids) {
  const madeUp = (value) => (/^\d+$/.test(value) ? '987654' : value);
  return {
    ...Object.fromEntries(Object.entries(ids).map(([name, value]) => [name, madeUp(value)])),
    reporterId: 'niemand',
    uuid: '00000000-0000-4000-8000-000000000000',
    basis: ids.basis,
  };
}
