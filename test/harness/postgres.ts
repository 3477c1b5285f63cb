import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import type { TestProject } from 'vitest/node';
import { EmbeddedDatabase } from '../../apps/server/src/platform/database/embedded/embedded-database.js';

declare module 'vitest' {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

const quiet = { warn() {}, error() {} };

/** One PostgreSQL for a whole run, in which each test makes its own database. */
export default async function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), 'ibanwerk-tests-'));
  const server = await EmbeddedDatabase.open(join(folder, 'database'), quiet);
  const client = new pg.Client(server.url);
  await client.connect();
  // No test cuts this machine's power.
  await client.query('ALTER SYSTEM SET fsync = off');
  await client.query('SELECT pg_reload_conf()');
  await client.end();
  project.provide('postgresUrl', server.url);
  return async () => {
    await server.release();
    rmSync(folder, { recursive: true, force: true });
  };
}
