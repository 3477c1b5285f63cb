// The evidence for a period that holds all reports, by the command. IBANWERK_BENCH_REPORTS sets the size.
// It is made for a quarter of them first, since flat memory shows only in the comparison.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openService } from '../dist/apps/server/src/bootstrap.js';
import { Database } from '../dist/apps/server/src/platform/database/database.js';
import { parseSettings } from '../dist/apps/server/src/settings/load.js';
import { CLI, measure, scratch, target } from './measure.js';

const REPORTS = Number(process.env.IBANWERK_BENCH_REPORTS ?? 1_000_000);
const SETTINGS = '{ log: { level: warn } }';
const PER_DELIVERY = 10_000;

/** An invented year, written by SQL: one import and one delivery for each 10,000 reports. 1 % are dismissed, 1 % open. */
const steps = (reports) => [
  `INSERT INTO stored_files VALUES (gen_random_uuid(), 'invented', 0, repeat('0', 64), now())`,
  `INSERT INTO report_imports (id, reporter_id, origin, actor, imported_at, ready) OVERRIDING SYSTEM VALUE
   SELECT n / ${PER_DELIVERY} + 1, 'bank', 'file', 'system',
     timestamptz '2025-01-01Z' + min(n)::float8 / ${reports} * interval '360 days', count(*)
   FROM generate_series(0, ${reports - 1}) n GROUP BY 1`,
  `INSERT INTO deliveries (id, uuid, list_uuid, reporter_id, account_id, state, report_count, file_name, xml_file_id,
     signature_file_id, needs_release, released_by, built_at, released_at, sent_at, closed_at) OVERRIDING SYSTEM VALUE
   SELECT i.id, gen_random_uuid(), gen_random_uuid(), 'bank', '1234567890', 'answered', ready, name, file.id, file.id,
     true, 'rita', imported_at, imported_at, imported_at, imported_at
   FROM report_imports i, stored_files file`,
  `INSERT INTO reports (id, import_id, reporter_id, kind, created_at, state, delivery_id, return_code, answered_at, settled_at, settled_by)
   SELECT n + 1, i.id, 'bank', 'iban', imported_at,
     CASE n % 100 WHEN 1 THEN 'dismissed' WHEN 2 THEN 'rejected' ELSE 'accepted' END, i.id,
     CASE WHEN n % 100 IN (1, 2) THEN '01' ELSE '00' END, imported_at + interval '1 day',
     CASE n % 100 WHEN 1 THEN imported_at + interval '2 days' + n % 1000 * interval '1s' END, CASE n % 100 WHEN 1 THEN 'rita' END
   FROM generate_series(0, ${reports - 1}) n JOIN report_imports i ON i.id = n / ${PER_DELIVERY} + 1 ORDER BY n`,
  `INSERT INTO report_data (report_id, fingerprint, kd_ord_begriff, note)
   SELECT id, decode(md5(id::text), 'hex'), 'K-' || id, CASE state WHEN 'dismissed' THEN 'Kein Kunde mehr' END FROM reports`,
  'VACUUM ANALYZE',
];

async function run(reports) {
  const folder = join(scratch, String(reports));
  const [config, out] = [join(folder, 'ibanwerk.yaml'), join(folder, 'evidence.zip')];
  mkdirSync(folder);
  writeFileSync(config, SETTINGS);
  // The database stays with this process, so that its memory does not count as the command's.
  const service = await openService(parseSettings(SETTINGS, config), { env: {} });
  try {
    for (const sql of steps(reports)) await service.get(Database).manager.query(sql);
    const args = ['--from', '2025-01-01', '--to', '2025-12-31', '--out', out, '--config', config, '--json'];
    const { seconds, megabytes, stdout } = measure(process.execPath, [CLI, 'audit', 'evidence', ...args]);
    if (JSON.parse(stdout).came !== reports) throw new Error(`The evidence lacks reports: ${stdout}`);
    const archive = Math.round(statSync(out).size / 1e6);
    return {
      reports,
      seconds: Number(seconds.toFixed(1)),
      'memory MB': Math.round(megabytes),
      'archive MB': archive,
    };
  } finally {
    await service.close();
  }
}

const runs = [await run(Math.ceil(REPORTS / 4)), await run(REPORTS)];
console.table(runs);
const [few, many] = runs.map((result) => result['memory MB']);
target(
  `four times the reports take less than 1.25 times the memory (${few} and ${many} MB)`,
  many < few * 1.25,
);
