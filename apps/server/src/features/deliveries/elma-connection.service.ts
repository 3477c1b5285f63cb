import { Inject, Injectable } from '@nestjs/common';
import type { Transport } from 'ibanwerk/elma';
import { Database, type Lock } from '../../platform/database/database.js';
import { Log } from '../../platform/log/log.js';
import { connectBy } from '../../platform/network/connect.js';
import { elmaAccount } from '../../settings/elma-account.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { checkEnvironment, environmentOf } from '../reports/index.js';

export const ACCOUNT_LOCK = 'elma-account';

export interface ElmaSession {
  readonly transport: Transport;
  /** Commit through this: a node that has lost the account to another can then record nothing. */
  readonly lock: Lock;
}

/** The one way to ELMA. Only one node at a time holds it, since two on one account would collide. */
@Injectable()
export class ElmaConnection {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  get isConfigured(): boolean {
    return this.settings.elma?.sftp !== undefined;
  }

  /** Waits for its turn. The connection is cut when `signal` aborts or the lock is lost. */
  use(signal: AbortSignal, work: (session: ElmaSession) => Promise<void>): Promise<void> {
    return this.database.withLock(ACCOUNT_LOCK, async (lock) => {
      await checkEnvironment(lock.manager, environmentOf(this.settings));
      const transport = await elmaAccount(this.settings.elma).transport(
        ({ code }, wait) => this.log.warn('trying ELMA again', { fault: code, wait }),
        connectBy(this.settings.network),
      );
      const cut = (): void => void transport.close();
      const signals = [signal, lock.signal];
      for (const one of signals) one.addEventListener('abort', cut);
      try {
        for (const one of signals) one.throwIfAborted();
        await work({ transport, lock });
      } finally {
        for (const one of signals) one.removeEventListener('abort', cut);
        await transport.close();
      }
    });
  }
}
