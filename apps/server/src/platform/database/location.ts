import { UsageError } from 'ibanwerk/files';
import { join } from 'node:path';
import type { Settings } from '../../settings/settings.js';
import type { Log } from '../log/log.js';
import { EmbeddedDatabase } from './embedded/embedded-database.js';

export interface DatabaseLocation {
  readonly url: string;
  release(): Promise<void>;
}

export function externalUrl(settings: Settings, env: NodeJS.ProcessEnv): string | undefined {
  const url = env.DATABASE_URL || settings.database.url;
  if (url === undefined || /^postgres(ql)?:\/\//.test(url)) return url;
  const key = env.DATABASE_URL ? 'DATABASE_URL' : 'database.url';
  throw new UsageError(`${key}: expected postgres://USER:PASSWORD@HOST:PORT/DATABASE`);
}

export function embeddedFolder(settings: Settings): string {
  return join(settings.dataFolder, 'database');
}

/** The external database if one is named, or else the embedded one, started if need be. */
export async function locateDatabase(
  settings: Settings,
  env: NodeJS.ProcessEnv,
  log: Log,
): Promise<DatabaseLocation> {
  const url = externalUrl(settings, env);
  if (url) return { url, release: () => Promise.resolve() };
  return EmbeddedDatabase.open(embeddedFolder(settings), log);
}
