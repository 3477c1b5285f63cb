import type { Environment } from 'ibanwerk/elma';
import { UsageError } from 'ibanwerk/files';
import { execute, type Tx } from '../../platform/database/sql.js';
import type { Settings } from '../../settings/settings.js';
import { ElmaAccountEntity } from './elma-account.entity.js';

export function environmentOf({ elma }: Settings): Environment {
  if (!elma)
    throw new UsageError('Reports need an ELMA account. Set elma.accountId and elma.environment.', {
      de: 'Für Meldungen fehlt ein ELMA-Konto. Bitte den Betrieb bitten, elma.accountId und elma.environment zu setzen.',
    });
  return elma.environment;
}

/** Throws if the database holds data of the other environment. */
export async function checkEnvironment(tx: Tx, environment: Environment): Promise<void> {
  const held = await tx.getRepository(ElmaAccountEntity).findOneBy({ onlyRow: true });
  if (!held || held.environment === environment) return;
  throw new UsageError(
    `elma.environment is ${environment}, but this database holds ${held.environment} reports. ` +
      `One database cannot hold both: give ${environment} a database or data folder of its own.`,
    {
      de: `Eingestellt ist die Umgebung ${environment}, die Datenbank enthält aber Meldungen für ${held.environment}. Bitte den Betrieb informieren.`,
    },
  );
}

/** Call it before storing anything. The first call ties the database to the environment for good. */
export async function claimEnvironment(tx: Tx, environment: Environment): Promise<void> {
  await execute(tx, 'INSERT INTO elma_account (environment) VALUES ($1) ON CONFLICT DO NOTHING', [
    environment,
  ]);
  await checkEnvironment(tx, environment);
}

export async function notePoll(tx: Tx, lastPollAt: Date): Promise<void> {
  await tx.getRepository(ElmaAccountEntity).update({ onlyRow: true }, { lastPollAt });
}
