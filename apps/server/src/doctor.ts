import { errorCode, errorMessage } from 'ibanwerk/files';
import { openService, type Service } from './bootstrap.js';
import { elmaChecks, folderChecks, installationChecks } from './features/operations/index.js';
import { Database } from './platform/database/database.js';
import { embeddedFolder, externalUrl } from './platform/database/location.js';
import { one } from './platform/database/sql.js';
import { Log } from './platform/log/log.js';
import { Diagnostics, type Check, type CheckResult } from './platform/monitoring/diagnostics.js';
import type { Settings } from './settings/settings.js';

export interface Diagnosis extends CheckResult {
  readonly name: string;
}

/** Folders and ELMA are checked even if the database is down, so that one run shows all faults. */
export class Doctor {
  private service?: Service;

  constructor(
    private readonly settings: Settings,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  async *examine(): AsyncGenerator<Diagnosis> {
    yield await diagnose({ name: 'database', run: () => this.checkDatabase() });
    const checks = [
      ...installationChecks(this.settings),
      ...folderChecks(this.settings),
      ...elmaChecks(this.settings, new Date()),
      ...(this.service?.get(Diagnostics).checks ?? []),
    ];
    for (const check of checks) yield await diagnose(check);
  }

  async close(): Promise<void> {
    await this.service?.close();
  }

  private async checkDatabase(): Promise<CheckResult> {
    const { settings, env } = this;
    const isExternal = externalUrl(settings, env) !== undefined;
    try {
      this.service = await openService(settings, { env, log: new Log('silent') });
    } catch (error) {
      if (errorCode(error) !== 'database-unreachable') throw error;
      const remedy = 'Check host, port, user, password and database in DATABASE_URL or database.url.';
      return { status: 'error', message: errorMessage(error), remedy };
    }
    const { version, durable } = await one<{ version: string; durable: boolean }>(
      this.service.get(Database).manager,
      `SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
         current_setting('fsync')::boolean AND current_setting('synchronous_commit') <> 'off' AS durable`,
    );
    const message = `PostgreSQL ${version}, ${isExternal ? 'external' : `embedded in ${embeddedFolder(settings)}`}`;
    if (durable) return { status: 'ok', message };
    return {
      status: 'warning',
      message: `${message}; a power cut can undo commits, and a report could go out twice`,
      remedy: 'Switch on fsync and synchronous_commit.',
    };
  }
}

async function diagnose(check: Check): Promise<Diagnosis> {
  try {
    return { name: check.name, ...(await check.run()) };
  } catch (error) {
    return { name: check.name, status: 'error', message: errorMessage(error) };
  }
}
