import type { Environment } from 'ibanwerk/elma';
import { UsageError } from 'ibanwerk/files';
import { execute, row, type Tx } from '../../platform/database/sql.js';
import type { Settings } from '../../settings/settings.js';

export function environmentOf({ elma }: Settings): Environment {
  if (!elma) throw new UsageError('Reports need an ELMA account. Set elma.accountId and elma.environment.');
  return elma.environment;
}

/** Throws if the database holds data of the other environment. */
export async function checkEnvironment(tx: Tx, environment: Environment): Promise<void> {
  const held = await row<{ environment: Environment }>(tx, 'SELECT environment FROM elma_account');
  if (!held || held.environment === environment) return;
  throw new UsageError(
    `elma.environment is ${environment}, but this database holds ${held.environment} reports. ` +
      `The two never mix: give ${environment} a database or data folder of its own.`,
  );
}

/** Call it before storing anything. The first call ties the database to the environment for good. */
export async function claimEnvironment(tx: Tx, environment: Environment): Promise<void> {
  await execute(tx, 'INSERT INTO elma_account (environment) VALUES ($1) ON CONFLICT DO NOTHING', [
    environment,
  ]);
  await checkEnvironment(tx, environment);
}
