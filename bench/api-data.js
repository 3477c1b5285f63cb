// An invented year in the database: a first stock of 70 % in one import, then 300 daily ones. It is written by SQL,
// since only reading is measured. 1 % are invalid, 1 % rejected, and 1 % are called Müller.

const numbered = (reports) => {
  const stock = Math.floor(reports * 0.7);
  const day = `(n - ${stock} - 1) * 300::bigint / ${reports - stock}`;
  return `
    SELECT n, import_id, now() - (302 - import_id) * interval '1 day' AS at,
      CASE WHEN import_id = 2 THEN 'rare' ELSE 'bank' END AS reporter_id,
      CASE WHEN n <= ${stock} THEN (n - 1) / 50000 + 1 ELSE import_id + ${Math.ceil(stock / 50_000)} END AS delivery_id,
      CASE WHEN n % 100 = 1 THEN 'invalid' WHEN n % 100 = 2 THEN 'rejected' WHEN n % 100000 = 3 THEN 'dismissed'
        ELSE 'accepted' END AS state
    FROM generate_series(1, ${reports}) n,
      LATERAL (SELECT CASE WHEN n <= ${stock} THEN 1 ELSE 2 + ${day} END AS import_id) i`;
};

const word = (number) => `initcap(translate(left(md5((${number})::text), 8), '0123456789', 'mulrnstoik'))`;

const steps = (reports) => [
  `CREATE TABLE plan AS ${numbered(reports)}`,
  `INSERT INTO stored_files VALUES (gen_random_uuid(), 'invented', 0, '', now())`,
  `INSERT INTO report_imports (id, reporter_id, origin, actor, imported_at, ready) OVERRIDING SYSTEM VALUE
   SELECT import_id, reporter_id, 'file', 'system', at, count(*) FROM plan GROUP BY 1, 2, 5 ORDER BY 1`,
  `INSERT INTO deliveries (id, uuid, list_uuid, reporter_id, account_id, state, report_count, file_name, xml_file_id,
     signature_file_id, needs_release, built_at, sent_at, closed_at) OVERRIDING SYSTEM VALUE
   SELECT delivery_id, gen_random_uuid(), gen_random_uuid(), reporter_id, '1234567890', 'answered', count(*), name,
     id, id, false, at, at, at
   FROM plan, stored_files GROUP BY delivery_id, reporter_id, id, at ORDER BY 1`,
  `INSERT INTO reports (id, import_id, reporter_id, kind, created_at, state, fault, delivery_id, return_code, answered_at)
   SELECT n, import_id, reporter_id, CASE WHEN n % 100000 = 4 THEN 'leermeldung' ELSE 'iban' END, at, state,
     CASE WHEN state = 'invalid' THEN (ARRAY['idnr-invalid', 'iban-invalid', 'missing-value'])[1 + n % 3] END,
     CASE WHEN state <> 'invalid' THEN delivery_id END,
     CASE state WHEN 'accepted' THEN '00' WHEN 'invalid' THEN NULL ELSE '0' || 1 + n % 3 END,
     CASE WHEN state <> 'invalid' THEN at END
   FROM plan ORDER BY n`,
  `INSERT INTO report_data (report_id, fingerprint, id_nr, birth_date, last_name, first_name, iban, kd_ord_begriff)
   SELECT n, decode(md5(n::text), 'hex'), (10000000000 + person * 2654435761 % 89999999999)::text,
     (date '1940-01-01' + (person * 7919 % 22000)::int)::text,
     CASE WHEN person % 101 = 0 THEN 'Müller' ELSE ${word('person % 50021')} END, ${word('-person % 499')},
     'DE0037040044' || lpad((n::bigint * 2654435761 % 9999999967)::text, 10, '0'), 'K-' || n
   FROM plan, LATERAL (SELECT n::bigint % ${Math.floor(reports * 0.9)} AS person) p ORDER BY n`,
  `INSERT INTO findings (kind, subject_type, subject_id, raised_at)
   SELECT 'inbox-file-too-large', 'inbox-file', n, at FROM plan WHERE n % 200 = 0`,
  `INSERT INTO audit_entries
   SELECT n / 5, at, 'user' || n % 7, (ARRAY['person.opened', 'list.exported', 'login.succeeded'])[1 + n % 3],
     'report', n, '{}', md5(n::text)
   FROM plan WHERE n % 5 = 0 ORDER BY n`,
  'DROP TABLE plan',
  // Autovacuum would do this within minutes.
  'VACUUM ANALYZE',
];

export async function fillDatabase(manager, reports) {
  for (const sql of steps(reports)) await manager.query(sql);
}
