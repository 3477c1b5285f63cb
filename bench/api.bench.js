// Lists, search and the overview over HTTP, on the embedded database, for an unlimited user and for limited ones.
// IBANWERK_BENCH_REPORTS sets the number of reports.
import { join } from 'node:path';
import { Users } from '../dist/apps/server/src/features/auth/users.service.js';
import { Database } from '../dist/apps/server/src/platform/database/database.js';
import { serve } from '../dist/apps/server/src/bootstrap.js';
import { parseSettings } from '../dist/apps/server/src/settings/load.js';
import { cases } from './api-cases.js';
import { SHARES, fillDatabase } from './api-data.js';
import { inventedIdNr } from './invented-reports.js';
import { scratch, target } from './measure.js';

const REPORTS = Number(process.env.IBANWERK_BENCH_REPORTS ?? 5_000_000);
const ROUNDS = 20;
const LIMIT_MS = 200;

/** Each user, with the Melder to whom they are limited, the largest first. */
const USERS = { all: null, large: ['large'], small: ['small'], two: ['medium', 'small'] };

const reporters = Object.keys(SHARES).map((id, n) => ({
  id,
  kind: 'bank',
  name: `Invented ${id}`,
  zulassungsnummer: inventedIdNr(n),
  email: `${id}@bench.example`,
  phone: '030/1234567',
  address: { postcode: '10115', city: 'Berlin' },
}));

async function logIn(server, username) {
  const login = { username, password: crypto.randomUUID() };
  await server.get(Users).create('bench', { ...login, roles: ['admin'], reporterIds: USERS[username] });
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

/** One accepted report for each round, evenly spread over those of these Melder. */
const SAMPLES = `
  WITH own AS (
    SELECT id, row_number() OVER (ORDER BY id) AS place, count(*) OVER () AS total
    FROM reports WHERE reporter_id = ANY($1) AND state = 'accepted')
  SELECT r.*, d.*, (r.created_at AT TIME ZONE 'Europe/Berlin')::date::text AS day
  FROM own JOIN reports r USING (id) JOIN report_data d ON d.report_id = r.id
  WHERE place % (total / ${ROUNDS}) = 1 ORDER BY id LIMIT ${ROUNDS}`;

const LARGEST_IMPORT =
  'SELECT id FROM report_imports WHERE reporter_id = ANY($1) ORDER BY ready DESC LIMIT 1';

/** The times of each case, in milliseconds. */
async function measureUser(server, username) {
  const { manager } = server.get(Database);
  const own = USERS[username] ?? ['large', 'second', 'medium', 'small'];
  const [{ id: stock }] = await manager.query(LARGEST_IMPORT, [own]);
  const view = { stock, rarest: own.at(-1), isLimited: USERS[username] !== null };
  const call = await logIn(server, username);
  const times = {};
  for (const sample of await manager.query(SAMPLES, [own])) {
    for (const [name, [path, body]] of Object.entries(cases(sample, view))) {
      const start = performance.now();
      const { json } = await call(path, body);
      (times[name] ??= []).push(performance.now() - start);
      if (body && json.items.length === 0 && !name.includes('birth')) throw new Error(`${name} found nobody`);
      if (json.items?.some(({ reporterId }) => reporterId && !own.includes(reporterId)))
        throw new Error(`${name} showed ${username} another Melder`);
    }
  }
  return times;
}

const percentile = (times, share) =>
  Math.round(times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1]);

const settings = parseSettings(
  JSON.stringify({ access: { port: 0 }, log: { level: 'warn' }, reporters }),
  join(scratch, 'ibanwerk.yaml'),
);
const server = await serve(settings, { env: {} });
try {
  const start = performance.now();
  await fillDatabase(server.get(Database), REPORTS);
  console.log(`Loaded ${REPORTS} reports in ${Math.round((performance.now() - start) / 1000)} s.`);

  const table = {};
  const worst = {};
  for (const username of Object.keys(USERS)) {
    for (const [name, times] of Object.entries(await measureUser(server, username))) {
      const p95 = percentile(times, 0.95);
      (table[name] ??= {})[username] = `${percentile(times, 0.5)} / ${p95}`;
      if (p95 >= (worst[username]?.p95 ?? 0)) worst[username] = { name, p95 };
    }
  }
  console.log('Median and 95th percentile in ms, by user:');
  console.table(table);
  for (const [username, { name, p95 }] of Object.entries(worst)) {
    const who = USERS[username] ? `limited to ${USERS[username].join(' and ')}` : 'unlimited';
    target(
      `${who}: each is under ${LIMIT_MS} ms at the 95th percentile (worst: ${name}, ${p95} ms)`,
      p95 < LIMIT_MS,
    );
  }
} finally {
  await server.close();
}
