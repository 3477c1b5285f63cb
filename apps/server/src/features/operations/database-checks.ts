import pg from 'pg';
import { CONNECT_TIMEOUT_MS, TIMEOUTS } from '../../platform/database/session.js';
import type { Check, CheckResult } from '../../platform/monitoring/diagnostics.js';

const ON_THIS_MACHINE = /^(localhost$|127\.[\d.]+$|\[?::1\]?$|\/)/;

/** For an external database. They use plain connections, which show what the role is given before we change it. */
export function databaseChecks(url: string): Check[] {
  return [
    { name: 'database TLS', run: () => connected(url, (client) => Promise.resolve(judgeTls(client))) },
    { name: 'database pooler', run: () => connected(url, (a) => connected(url, (b) => checkPooler(a, b))) },
    { name: 'database time-outs', run: () => connected(url, checkTimeouts) },
    { name: 'database role', run: () => connected(url, checkRole) },
  ];
}

async function connected(
  url: string,
  check: (client: pg.Client) => Promise<CheckResult>,
): Promise<CheckResult> {
  const patience = { connectionTimeoutMillis: CONNECT_TIMEOUT_MS, query_timeout: CONNECT_TIMEOUT_MS };
  const client = new pg.Client({ connectionString: url, ...patience }).on('error', () => undefined);
  await client.connect();
  return check(client).finally(() => client.end());
}

/** By our own socket, since the server would tell of a pooler's connection. */
export function judgeTls({ host, connection }: Pick<pg.Client, 'host' | 'connection'>): CheckResult {
  const { stream } = connection;
  const remedy = 'Add ?sslmode=verify-full to the URL, and &sslrootcert=FILE for a private CA.';
  if ('authorized' in stream) {
    if (stream.authorized) return { status: 'ok', message: "on, and the server's certificate is verified" };
    return { status: 'warning', message: "on, but the server's certificate is not verified", remedy };
  }
  if (ON_THIS_MACHINE.test(host)) return { status: 'ok', message: 'off; the server is on this machine' };
  return { status: 'warning', message: 'off: personal data crosses the network unencrypted', remedy };
}

/** In session mode, two connections have two sessions and keep them. Otherwise a free session serves whoever asks. */
async function checkPooler(first: pg.Client, second: pg.Client): Promise<CheckResult> {
  const sessions: unknown[] = [];
  for (const client of [first, second, second, first]) {
    sessions.push((await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid')).rows[0]?.pid);
  }
  const [a, b, bAgain, aAgain] = sessions;
  if (a !== b && a === aAgain && b === bAgain)
    return { status: 'ok', message: 'none, or one in session mode' };
  return {
    status: 'error',
    message: 'connections share their sessions, so locks do not work and a step could run twice at once',
    remedy: 'Set the pooler to session mode, or connect to PostgreSQL directly.',
  };
}

async function checkTimeouts(client: pg.Client): Promise<CheckResult> {
  const { rows } = await client.query<{ limit: string }>(
    `SELECT name || ' = ' || current_setting(name) AS limit FROM pg_settings
     WHERE name = ANY($1) AND setting <> '0' ORDER BY name`,
    [Object.keys(TIMEOUTS)],
  );
  const limits = rows.map(({ limit }) => limit).join(', ');
  return {
    status: 'ok',
    message: limits ? `${limits}; ibanwerk replaces them in its own sessions` : 'none',
  };
}

async function checkRole(client: pg.Client): Promise<CheckResult> {
  const { rows } = await client.query<{ owns: boolean }>(
    "SELECT pg_has_role(relowner, 'MEMBER') AS owns FROM pg_class WHERE oid = to_regclass('audit_entries')",
  );
  const [table] = rows;
  if (!table) return { status: 'error', message: `${client.user} finds no tables of ibanwerk` };
  const rights = table.owns
    ? 'owns the tables, and so could rewrite the audit trail; see "ibanwerk database grant --help"'
    : 'does not own the tables';
  return { status: 'ok', message: `${client.user} ${rights}` };
}
