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
  if (url === undefined) return undefined;
  const key = env.DATABASE_URL ? 'DATABASE_URL' : 'database.url';
  const authority = /^postgres(?:ql)?:\/\/([^/?]*)/.exec(url)?.[1];
  if (authority === undefined)
    throw new UsageError(`${key}: expected postgres://USER:PASSWORD@HOST:PORT/DATABASE`);
  if (authority.split('@').at(-1)?.includes(',')) {
    throw new UsageError(`${key}: names several hosts. Give one name or address that leads to the primary.`);
  }
  // pg takes these modes for verify-full anyway, and says so in a warning that would break the log's JSON.
  if (url.includes('uselibpqcompat=true')) return url;
  return url.replace(/(?<=[?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/, 'verify-full');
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
  const embedded = await EmbeddedDatabase.open(embeddedFolder(settings), log);
  // Otherwise PGSSLMODE, which is meant for another server, would apply.
  return { url: `${embedded.url}?sslmode=disable`, release: () => embedded.release() };
}
