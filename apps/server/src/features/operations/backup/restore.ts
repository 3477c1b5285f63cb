import { InputError, UsageError, type Source } from 'ibanwerk/files';
import { json } from 'node:stream/consumers';
import pg from 'pg';
import { MigrationExecutor, type DataSource } from 'typeorm';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { verifyChain, type Verification } from '../../../platform/audit/chain.js';
import { Clock } from '../../../platform/clock.js';
import { copyIn } from '../../../platform/database/copy.js';
import { knownMigrations, requireUtf8 } from '../../../platform/database/data-source.js';
import { Database } from '../../../platform/database/database.js';
import { execute, lockUntilCommit, rows, type Tx } from '../../../platform/database/sql.js';
import { noteRestore } from '../../../platform/journal/journal.js';
import { ArchiveReader } from './archive.js';
import { countRows, listMigrations, listTables, manifestSchema, type Manifest } from './manifest.js';

export interface Restored {
  readonly manifest: Manifest;
  readonly audit: Verification;
}

/** A database counts as unused if these tables are empty: any use of the service adds a row to one of them. */
const SIGNS_OF_USE = ['audit_entries', 'stored_files'];

/** Fills an unused database, wholly or not at all. It needs no rights but the owner's. */
export async function restore(dataSource: DataSource, file: Source, actor: string): Promise<Restored> {
  const archive = await ArchiveReader.open(file);
  try {
    const manifest = manifestSchema.parse(await json(archive.section()));
    return await dataSource.transaction(async (tx) => {
      await lockUntilCommit(tx, 'migrations');
      await requireUnused(tx);
      await buildSchema(tx, manifest, file);
      await withoutRules(tx, () => load(tx, manifest, archive, file));
      await noteRestore(tx);
      const audit = await verifyChain(tx);
      const details = { backupOf: manifest.createdAt, head: audit.head };
      const trail = new AuditTrail(new Database(dataSource), new Clock());
      await trail.record(tx, { actor, action: 'backup.restored', details });
      return { manifest, audit };
    });
  } finally {
    await archive.close();
  }
}

async function requireUnused(tx: Tx): Promise<void> {
  const tables = (await listTables(tx)).map(({ name }) => name);
  for (const table of SIGNS_OF_USE.filter((name) => tables.includes(name))) {
    if ((await countRows(tx, table)) === 0) continue;
    throw new UsageError('The database is in use. Restore into a new database, or a new dataFolder.');
  }
  const others = await rows(
    tx,
    `SELECT FROM pg_stat_activity
     WHERE datname = current_database() AND split_part(application_name, '|', 1) = 'ibanwerk' AND pid <> pg_backend_pid()`,
  );
  if (others.length > 0) throw new UsageError('ibanwerk is running on this database. Stop it first.');
}

/** The schema as it was at the backup. Later migrations run at the next start, on the restored rows. */
async function buildSchema(tx: Tx, { migrations }: Manifest, file: Source): Promise<void> {
  await requireUtf8(tx);
  const executor = new MigrationExecutor(tx.dataSource, tx.queryRunner);
  const known = knownMigrations(tx.dataSource);
  if (migrations.some((name) => !known.includes(name))) {
    throw new InputError(file.name, 'too-new', 'the backup is from a newer ibanwerk; update this one');
  }
  for (const migration of await executor.getPendingMigrations()) {
    if (migrations.includes(migration.name)) await executor.executeMigration(migration);
  }
  if ((await listMigrations(tx)).length !== migrations.length) {
    throw new UsageError('The database has a newer schema than the backup. Restore into a new one.');
  }
}

/** Loads the rows with foreign keys and triggers off, since tables come one by one. The keys are checked afterwards. */
async function withoutRules(tx: Tx, work: () => Promise<void>): Promise<void> {
  const rules = await rows<{ off: string; on: string }>(
    tx,
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS off,
            format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS on
     FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace
     UNION ALL
     SELECT format('ALTER TABLE %I DISABLE TRIGGER %I', relname, tgname),
            format('ALTER TABLE %I ENABLE %s TRIGGER %I', relname, CASE tgenabled WHEN 'A' THEN 'ALWAYS' END, tgname)
     FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid
     WHERE NOT tgisinternal AND relnamespace = current_schema()::regnamespace`,
  );
  for (const rule of rules) await execute(tx, rule.off);
  await work();
  for (const rule of rules) await execute(tx, rule.on);
}

async function load(tx: Tx, manifest: Manifest, archive: ArchiveReader, file: Source): Promise<void> {
  for (const { name, columns, rows: expected } of manifest.tables) {
    // A migration, or a start on the empty database, may have put rows in.
    await execute(tx, `TRUNCATE ${pg.escapeIdentifier(name)}`);
    await copyIn(tx, name, columns, archive.section());
    const found = await countRows(tx, name);
    if (found !== expected) {
      throw new InputError(file.name, 'damaged', `${name} should have ${expected} rows, but has ${found}`);
    }
    await execute(tx, `ANALYZE ${pg.escapeIdentifier(name)}`);
  }
  for (const { name, value } of manifest.sequences) {
    await execute(tx, 'SELECT setval(quote_ident($1), $2)', [name, value]);
  }
}
