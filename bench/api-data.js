// An invented year in the database: each Melder's first stock, then an import of each on 300 days. It is written by
// SQL, since only reading is measured. 1 % are invalid, 1 % rejected, 1 % are called Müller, and 5 % have two names.

/** Each Melder's share of the reports. The stocks come in this order, so the small one's lie behind all others. */
export const SHARES = { small: 0.002, medium: 0.02, large: 0.778, second: 0.2 };

const DAYS = 300;
const SHARE_IN_STOCK = 0.7;
const REPORTS_PER_DELIVERY = 50_000;

/** The deliveries, each with its import and its range of reports. */
function planDeliveries(reports) {
  const deliveries = [];
  let [importId, last] = [0, 0];
  for (let day = 0; day <= DAYS; day++) {
    for (const [reporterId, share] of Object.entries(SHARES)) {
      const until = (days) =>
        Math.round(reports * share * (SHARE_IN_STOCK + ((1 - SHARE_IN_STOCK) * days) / DAYS));
      const end = last + until(day) - (day === 0 ? 0 : until(day - 1));
      if (end > last) importId++;
      while (last < end) {
        const first = last + 1;
        last = Math.min(end, last + REPORTS_PER_DELIVERY);
        deliveries.push({
          id: deliveries.length + 1,
          import_id: importId,
          reporter_id: reporterId,
          day,
          first,
          last,
        });
      }
    }
  }
  return deliveries;
}

const PLAN = `
  CREATE TABLE plan AS SELECT *, now() - (${DAYS + 1} - day) * interval '1 day' AS at
  FROM json_to_recordset($1) AS given (id bigint, import_id bigint, reporter_id text, day int, first bigint, last bigint)`;

const word = (number) => `initcap(translate(left(md5((${number})::text), 8), '0123456789', 'mulrnstoik'))`;

const STATES = `
  INSERT INTO reports
    (id, uuid, import_id, reporter_id, kind, created_at, state, fault, delivery_id, return_code, answered_at)
  SELECT n, lpad(to_hex(n), 32, '0')::uuid, import_id, reporter_id,
    CASE WHEN n % 100000 = 4 THEN 'leermeldung' ELSE 'iban' END, at, state,
    CASE WHEN state = 'invalid' THEN (ARRAY['idnr-invalid', 'iban-invalid', 'missing-value'])[1 + n % 3] END,
    CASE WHEN state <> 'invalid' THEN id END,
    CASE state WHEN 'accepted' THEN '00' WHEN 'invalid' THEN NULL ELSE '0' || 1 + n % 3 END,
    CASE WHEN state <> 'invalid' THEN at END
  FROM plan, generate_series(first, last) n, LATERAL (
    SELECT CASE WHEN n % 100 = 1 THEN 'invalid' WHEN n % 100 = 2 THEN 'rejected' WHEN n % 100000 = 3 THEN 'dismissed'
      ELSE 'accepted' END AS state) s`;

const people = (reports) => `
  INSERT INTO report_data (report_id, fingerprint, id_nr, birth_date, last_name, first_name, iban, kd_ord_begriff)
  SELECT n, int8send(n) || int8send(n), (10000000000 + person * 2654435761 % 89999999999)::text,
    (date '1940-01-01' + (person * 7919 % 22000)::int)::text,
    CASE WHEN person % 101 = 0 THEN 'Müller' ELSE ${word('person % 50021')} END
      || CASE WHEN person % 19 <> 0 THEN '' WHEN person % 101 = 1 THEN '-Müller' ELSE '-' || ${word('person % 4999')} END,
    ${word('-person % 499')}, 'DE0037040044' || lpad((n * 2654435761 % 9999999967)::text, 10, '0'), 'K-' || n
  FROM (SELECT generate_series(1, ${reports}::bigint) AS n) numbers,
    LATERAL (SELECT n % ${Math.floor(reports * 0.9)} AS person) p`;

const DELIVERIES = [
  `INSERT INTO stored_files VALUES (gen_random_uuid(), 'invented', 0, '', now())`,
  `INSERT INTO report_imports (id, reporter_id, origin, actor, imported_at, ready) OVERRIDING SYSTEM VALUE
   SELECT import_id, reporter_id, 'file', 'system', at, sum(last - first + 1) FROM plan GROUP BY 1, 2, 5 ORDER BY 1`,
  `INSERT INTO deliveries (id, uuid, list_uuid, reporter_id, account_id, state, report_count, file_name, xml_file_id,
     signature_file_id, needs_release, built_at, sent_at, closed_at) OVERRIDING SYSTEM VALUE
   SELECT plan.id, gen_random_uuid(), gen_random_uuid(), reporter_id, '1234567890', 'answered', last - first + 1, name,
     file.id, file.id, false, at, at, at
   FROM plan, stored_files file ORDER BY 1`,
  `INSERT INTO findings (kind, subject_type, subject_id, raised_at, parameters)
   SELECT 'inbox-file-too-large', 'inbox-file', n::text, at, jsonb_build_object('area', 'reports', 'owner', reporter_id)
   FROM plan, generate_series(first + 199, last, 200) n
   UNION ALL SELECT 'answers-overdue', 'delivery', id::text, at, '{}' FROM plan`,
];

/** One entry for five reports, and a third of them name no Melder. The trigger would find the same Melder, slowly. */
const AUDIT_TRAIL = [
  'ALTER TABLE audit_entries DISABLE TRIGGER note_reporters',
  `WITH made AS (
     SELECT n, at, reporter_id, 'user' || n % 7 AS actor,
       (ARRAY['person.opened', 'report.opened', 'login.succeeded'])[1 + n % 3] AS action
     FROM plan, generate_series((first + 4) / 5 * 5, last, 5) n
   ), entries AS (
     INSERT INTO audit_entries
     SELECT n / 5, at, actor, action, CASE WHEN n % 3 < 2 THEN 'report' END, CASE WHEN n % 3 < 2 THEN n END, '{}', md5(n::text)
     FROM made)
   INSERT INTO audit_reporters SELECT reporter_id, n / 5, at, actor, action FROM made WHERE n % 3 < 2`,
  'ALTER TABLE audit_entries ENABLE TRIGGER note_reporters',
];

/** Every twentieth report in review is someone's case. */
const CASES = `
  INSERT INTO cases (report_id, assignee, follow_up_on)
  SELECT n, (ARRAY['all', 'large', 'small'])[1 + n % 3], current_date + (n % 61 - 30)::int
  FROM generate_series(1, (SELECT max(last) FROM plan), 1000) n`;

const INDEXES = `
  SELECT indexrelid::regclass::text AS name, pg_get_indexdef(indexrelid) AS definition FROM pg_index
  WHERE indrelid = ANY($1::regclass[]) AND NOT indisunique ORDER BY indexprs IS NULL`;

/** Two connections work through the statements, in their order. */
async function inParallel(database, statements) {
  const waiting = [...statements];
  const work = async () => {
    for (let steps; (steps = waiting.shift());) {
      await database.transaction(async (tx) => {
        await tx.query("SET LOCAL maintenance_work_mem = '512MB'; SET LOCAL work_mem = '256MB'");
        for (const sql of [steps].flat()) await tx.query(sql);
      });
    }
  };
  await Promise.all([work(), work()]);
}

/** Loads the large tables without their indexes, and builds those afterwards, which is several times quicker. */
export async function fillDatabase(database, reports) {
  const { manager } = database;
  const large = ['reports', 'report_data', 'audit_entries', 'audit_reporters'];
  const indexes = await manager.query(INDEXES, [large]);
  await manager.query(`DROP INDEX ${indexes.map(({ name }) => name).join()}`);
  await manager.query(PLAN, [JSON.stringify(planDeliveries(reports))]);
  await inParallel(database, [people(reports), STATES, AUDIT_TRAIL, DELIVERIES]);
  await inParallel(database, [...indexes.map(({ definition }) => definition), CASES]);
  await manager.query('DROP TABLE plan');
  // Autovacuum would do this within minutes.
  await manager.query('VACUUM ANALYZE');
  await manager.query('CHECKPOINT');
}
