// Lists, search and the overview over HTTP, on the embedded database. IBANWERK_BENCH_REPORTS sets the size.
import { join } from 'node:path';
import { Users } from '../dist/apps/server/src/features/auth/users.service.js';
import { Database } from '../dist/apps/server/src/platform/database/database.js';
import { serve } from '../dist/apps/server/src/bootstrap.js';
import { parseSettings } from '../dist/apps/server/src/settings/load.js';
import { fillDatabase } from './api-data.js';
import { scratch, target } from './measure.js';

const REPORTS = Number(process.env.IBANWERK_BENCH_REPORTS ?? 1_000_000);
const ROUNDS = 40;
const LIMIT_MS = 200;

/** Each case gets another report in each round, so that it cannot live on one cached answer. */
function cases({ id, id_nr, iban, last_name, first_name, birth_date, kd_ord_begriff, delivery_id, day }) {
  const search = (text, birthDate) => ['people/search', { text, birthDate }];
  return {
    overview: ['overview?days=90'],
    'review: causes': ['review'],
    'review: reports': ['review/reports'],
    'review: one return code': [`review/reports?returnCode=03&cursor=${id}`],
    'review: one check': ['review/reports?fault=iban-invalid'],
    'review: a rare Melder': ['review/reports?reporterId=rare'],
    'review: findings': ['review/findings'],
    'reports: first page': ['reports'],
    'reports: any page': [`reports?cursor=${id}`],
    'reports: a common state': [`reports?state=accepted&cursor=${id}`],
    'reports: a rare state': ['reports?state=dismissed'],
    'reports: a rare kind': ['reports?kind=leermeldung'],
    'reports: a code that never came': ['reports?returnCode=15'],
    'reports: of a delivery': [`reports?deliveryId=${delivery_id ?? 1}`],
    'reports: rejected in a delivery': [`reports?deliveryId=${delivery_id ?? 1}&state=rejected`],
    'reports: of the largest import': ['reports?importId=1'],
    'reports: invalid in that import': ['reports?importId=1&state=invalid'],
    'reports: of a day': [`reports?from=${day}&to=${day}`],
    'reports: accepted on a day': [`reports?from=${day}&to=${day}&state=accepted`],
    'reports: of a common Melder': ['reports?reporterId=bank'],
    'reports: of a rare Melder': ['reports?reporterId=rare'],
    'search: IdNr': search(id_nr),
    'search: IBAN': search(iban),
    'search: reference': search(kd_ord_begriff),
    'search: full name': search(`${first_name} ${last_name}`),
    'search: the commonest name': search('Müller'),
    'search: two letters and a birth date': search('Mu', birth_date),
    "a person's history": [`people/${id}`],
    deliveries: ['deliveries'],
    'one delivery': [`deliveries/${delivery_id ?? 1}`],
    imports: ['imports'],
    'audit trail': ['audit?action=person.opened'],
    'audit trail: of a day': [`audit?from=${day}&to=${day}`],
  };
}

async function logIn(server) {
  const login = { username: 'bench', password: crypto.randomUUID() };
  await server.get(Users).create('bench', { ...login, roles: ['admin'] });
  const headers = { 'content-type': 'application/json' };
  const call = async (path, body) => {
    const response = await fetch(`${server.url}/api/v1/${path}`, {
      method: body ? 'POST' : 'GET',
      headers,
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${path} gave ${response.status}: ${await response.text()}`);
    return { response, json: await response.json() };
  };
  const { response, json } = await call('login', login);
  Object.assign(headers, {
    cookie: response.headers.get('set-cookie').split(';')[0],
    'x-csrf-token': json.csrfToken,
  });
  return call;
}

const settings = parseSettings(
  '{ access: { port: 0 }, log: { level: warn } }',
  join(scratch, 'ibanwerk.yaml'),
);
const server = await serve(settings, { env: {} });
try {
  const { manager } = server.get(Database);
  await fillDatabase(manager, REPORTS);
  const samples = await manager.query(
    `SELECT r.id, d.*, r.delivery_id, (r.created_at AT TIME ZONE 'Europe/Berlin')::date AS day
     FROM reports r JOIN report_data d ON d.report_id = r.id WHERE r.id = ANY($1)`,
    [Array.from({ length: ROUNDS }, (_, round) => Math.ceil(((round + 0.37) * REPORTS) / ROUNDS))],
  );
  const call = await logIn(server);
  const runs = {};
  for (const sample of samples) {
    for (const [name, [path, body]] of Object.entries(cases(sample))) {
      const start = performance.now();
      const { json } = await call(path, body);
      const ms = performance.now() - start;
      if (body && json.items.length === 0 && !name.includes('birth')) throw new Error(`${name} found nobody`);
      (runs[name] ??= []).push(ms);
    }
  }

  const percentile = (times, share) =>
    Math.round(times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1]);
  const table = Object.entries(runs).map(([name, times]) => [
    name,
    { 'median ms': percentile(times, 0.5), 'p95 ms': percentile(times, 0.95) },
  ]);
  console.table(Object.fromEntries(table));
  const worst = Math.max(...table.map(([, row]) => row['p95 ms']));
  target(
    `with ${REPORTS} reports, each is under ${LIMIT_MS} ms at the 95th percentile (worst: ${worst} ms)`,
    worst < LIMIT_MS,
  );
} finally {
  await server.close();
}
