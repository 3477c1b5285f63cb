import { bufferSource } from 'ibanwerk/files';
import type { SandboxOptions } from '../../apps/elma-sandbox/src/sandbox.js';
import { Adoption } from '../../apps/server/src/features/deliveries/index.js';
import { backUp, restore } from '../../apps/server/src/features/operations/index.js';
import { openBareDatabase } from '../../apps/server/src/platform/database/bare.js';
import { DeliveryReview } from '../../apps/server/src/features/deliveries/delivery-review.service.js';
import { ReportIntake } from '../../apps/server/src/features/reports/import/import.service.js';
import { ReportReview } from '../../apps/server/src/features/reports/review/report-review.service.js';
import { journalFolder } from '../../apps/server/src/platform/journal/journal.js';
import { inventedIban, inventedRow, reportsCsv } from '../harness/reports.js';
import { testSandbox } from '../harness/sandbox.js';
import { TestClock, createSite } from '../harness/service.js';

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

const reporter = (id, kind, name, zulassungsnummer) => ({
  id,
  kind,
  name,
  zulassungsnummer,
  email: `meldewesen@${id}.example`,
  phone: '030/1234567',
  address: { postcode: '10115', city: 'Berlin' },
});

export const BANK = reporter('bank', 'bank', 'Musterbank AG', '98765432114');
export const OTHER_BANK = reporter('other', 'bank', 'Beispielbank eG', '12345678995');
export const KASSE = reporter('kasse', 'familienkasse', 'Familienkasse Musterland', '86095742719');

/** Row n, with changes by column name. */
export const person = (n, changes = {}) => ({ ...inventedRow(n), ...changes });
export const people = (count, first = 0) => Array.from({ length: count }, (_, n) => person(first + n));
/** Person n with another account. */
export const moved = (n, changes = {}) => person(n, { IBAN: inventedIban(n + 500_000), ...changes });

/** A service and a sandbox on one clock that only the test moves. */
export async function reportingService(settings = {}, behaviour: Partial<SandboxOptions> = {}) {
  const clock = new TestClock();
  const sandbox = await testSandbox({ now: () => clock.now(), ...behaviour });
  const given = { elma: sandbox.elma, reporters: [BANK, OTHER_BANK, KASSE], ...settings };
  return installation(clock, sandbox, given);
}

async function onBareDatabase(site, work) {
  const { dataSource, close } = await openBareDatabase(site.settings, site.env);
  await work(dataSource).finally(close);
}

async function installation(clock, sandbox, given, backup?) {
  const site = await createSite(given);
  const journal = journalFolder(site.settings);
  if (backup)
    await onBareDatabase(site, (database) => restore(database, bufferSource('backup', backup), 'ops'));
  let service = await site.open({ clock });
  let files = 0;

  /** Throws if any step of the job failed. */
  async function run(job) {
    clock.advance(1000);
    const { outcome, steps } = await service.run(job);
    if (outcome === 'failed')
      throw new Error(
        steps
          .map(({ error }) => error)
          .filter(Boolean)
          .join('; '),
      );
    return outcome;
  }
  const send = () => run('send-reports').finally(() => sandbox.idle());
  const fetch = () => run('fetch-answers');

  return {
    clock,
    sandbox,
    site,
    run,
    send,
    fetch,
    round: () => send().then(fetch),
    service: () => service,
    intake: () => service.get(ReportIntake),
    review: () => service.get(ReportReview),
    deliveries: () => service.get(DeliveryReview),
    ago: (ms) => new Date(clock.now().getTime() - ms).toISOString(),

    /** Another node on the same database, which from now on does the work. */
    async restart(changes) {
      service = await (
        await createSite(
          { ...given, journal: { folder: journal }, ...changes },
          { databaseUrl: site.databaseUrl },
        )
      ).open({ clock });
    },

    journal,
    /** Without paths, the installation's own journal. */
    adopt: (paths = [], options = {}) => service.get(Adoption).adopt('ops', paths, options),

    async backup() {
      const parts = [];
      const sink = { write: async (bytes) => void parts.push(Buffer.from(bytes)) };
      await onBareDatabase(site, (database) => backUp(database, sink, 'ops'));
      return Buffer.concat(parts);
    },

    /** A new installation from a backup, with the same sandbox and clock. It has this journal unless `changes` differ. */
    restored: (bytes, changes = {}) =>
      installation(clock, sandbox, { ...given, journal: { folder: journal }, ...changes }, bytes),

    import(rows, { reporter = 'bank', actor = 'alice', name = `reports-${++files}.csv` } = {}) {
      clock.advance(1000);
      return service.get(ReportIntake).importFile(actor, reporter, bufferSource(name, reportsCsv(rows)));
    },

    reports: () =>
      site.query('SELECT * FROM reports r LEFT JOIN report_data d ON d.report_id = r.id ORDER BY id'),
    /** Such as `accepted 00` or `invalid iban-invalid`, for each report in order. */
    states: () =>
      column(site, "SELECT concat_ws(' ', state, coalesce(return_code, fault)) FROM reports ORDER BY id"),
    deliveryStates: () => column(site, "SELECT concat_ws(' ', state, cause) FROM deliveries ORDER BY id"),
    /** Without the two that only count the reports in review. */
    findings: () =>
      column(
        site,
        "SELECT kind FROM findings WHERE state = 'open' AND kind NOT IN ('reports-invalid', 'reports-rejected') ORDER BY kind",
      ),
    audit: (like) =>
      site.query('SELECT actor, action, details FROM audit_entries WHERE action LIKE $1 ORDER BY seq', [
        like,
      ]),
  };
}

export async function column(site, sql, parameters?) {
  return (await site.query(sql, parameters)).map((row) => Object.values(row)[0]);
}
