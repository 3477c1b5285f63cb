// Long work runs in one transaction, so nothing that it writes to a table shows before it ends. It tells its progress by
// the name of its connection instead: other sessions see that at once, and it vanishes with the transaction.

import { execute, rows, type Tx } from '../database/sql.js';

export interface Progress {
  /** What is being done, and for whom, such as `import musterbank`. */
  readonly work: string;
  readonly step: string;
  /** The rows that this step has dealt with. */
  readonly rows: number;
  /** Of this step. */
  readonly percent: number;
}

const PREFIX = 'ibanwerk|';

/** PostgreSQL keeps this much of a connection's name. */
const MAX_NAME_LENGTH = 63;

export async function announceProgress(tx: Tx, { work, step, rows, percent }: Progress): Promise<void> {
  const name = `${PREFIX}${[step, rows, percent, work].join('|')}`.slice(0, MAX_NAME_LENGTH);
  await execute(tx, "SELECT set_config('application_name', $1, true)", [name]);
}

/** The long work that is running now, on any node or in any command. */
export async function listProgress(tx: Tx): Promise<Progress[]> {
  const found = await rows<{ name: string }>(
    tx,
    `SELECT application_name AS name FROM pg_stat_activity
     WHERE datname = current_database() AND starts_with(application_name, $1) ORDER BY xact_start`,
    [PREFIX],
  );
  return found.map(({ name }) => {
    const [, step = '', rows, percent, work = ''] = name.split('|');
    return { work, step, rows: Number(rows), percent: Number(percent) };
  });
}
