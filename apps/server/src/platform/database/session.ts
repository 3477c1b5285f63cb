import type pg from 'pg';

/** With these the server notices a vanished node within a minute, and frees its locks. */
const SESSION = {
  tcp_keepalives_idle: 15,
  tcp_keepalives_interval: 5,
  tcp_keepalives_count: 4,
  tcp_user_timeout: 45_000,
  client_connection_check_interval: 2000,
  // pg reads dates in this style only, and the audit trail needs each statement to see the newest entry.
  DateStyle: 'ISO',
  default_transaction_isolation: 'read committed',
  TimeZone: 'UTC',
};

/**
 * A node speaks on each connection in use every few seconds (see SilenceWatch). One that says nothing for this long has
 * died behind a proxy that keeps its connections open, and only the server can still free its locks.
 */
const ABANDONED_AFTER = '5min';

/**
 * These replace the role's time-outs. Work is not limited, as in pg_dump: a backup is one long statement, and a file is
 * parsed within its transaction. A time-out would end such work at each attempt.
 */
export const TIMEOUTS = {
  statement_timeout: '0',
  lock_timeout: '0',
  transaction_timeout: '0',
  idle_in_transaction_session_timeout: ABANDONED_AFTER,
  idle_session_timeout: ABANDONED_AFTER,
};

export const CONNECT_TIMEOUT_MS = 30_000;

/** A row of pg_stat_activity as text. A process id alone may be given out again, or on another server. */
export const SESSION_ID = "pid || ' ' || extract(epoch FROM backend_start)";

const ids = new WeakMap<pg.ClientBase, string>();

/** The SESSION_ID of a connection that `prepareSession` has seen. */
export const sessionIdOf = (client: pg.ClientBase): string | undefined => ids.get(client);

/** By SET, since `options` in the operator's URL would replace ours. */
export async function prepareSession(client: pg.ClientBase): Promise<void> {
  const statements = [
    // Not each version of PostgreSQL has each of them.
    ...Object.entries(TIMEOUTS).map(
      ([name, value]) =>
        `SELECT set_config('${name}', '${value}', false) WHERE current_setting('${name}', true) <> '${value}'`,
    ),
    ...Object.entries(SESSION).map(([name, value]) => `SET ${name} = '${value}'`),
    `SELECT ${SESSION_ID} AS id FROM pg_stat_get_activity(pg_backend_pid())`,
  ];
  const query = { text: statements.join('; '), query_timeout: CONNECT_TIMEOUT_MS };
  const results = (await client.query(query)) as unknown as pg.QueryResult<{ id: string }>[];
  const id = results.at(-1)?.rows[0]?.id;
  if (id) ids.set(client, id);
}
