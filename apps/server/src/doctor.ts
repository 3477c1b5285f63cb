import { errorCode, errorMessage } from 'ibanwerk/files';
import { openService, type Service } from './bootstrap.js';
import { databaseChecks, elmaChecks, folderChecks, installationChecks } from './features/operations/index.js';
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
  /** The URL of an external database, unless it is out of reach. */
  private reachableUrl?: string;

  constructor(
    private readonly settings: Settings,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  async *examine(): AsyncGenerator<Diagnosis> {
    yield await diagnose({ name: 'database', run: () => this.checkDatabase() });
    const checks = [
      ...(this.reachableUrl ? databaseChecks(this.reachableUrl) : []),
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
    this.reachableUrl = externalUrl(settings, env);
    const isExternal = this.reachableUrl !== undefined;
    try {
      this.service = await openService(settings, { env, log: new Log('silent') });
    } catch (error) {
      if (errorCode(error) !== 'database-unreachable') throw error;
      this.reachableUrl = undefined;
      return { status: 'error', message: errorMessage(error), remedy: remedyFor(errorMessage(error)) };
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

function remedyFor(connectionFault: string): string {
  if (/certificate/i.test(connectionFault)) {
    return "Give the CA's certificate as sslrootcert=FILE in the URL, and the host as the server's certificate names it.";
  }
  if (/no encryption|SSL off/.test(connectionFault)) {
    return 'If the server asks for TLS, add ?sslmode=verify-full to the URL. Otherwise check its pg_hba.conf.';
  }
  return 'Check host, port, user, password and database in DATABASE_URL or database.url.';
}

async function diagnose(check: Check): Promise<Diagnosis> {
  try {
    return { name: check.name, ...(await check.run()) };
  } catch (error) {
    return { name: check.name, status: 'error', message: errorMessage(error) };
  }
}
