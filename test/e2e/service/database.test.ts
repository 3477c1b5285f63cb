import fc from 'fast-check';
import { bufferSource, readAll } from 'ibanwerk/files';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { copyRows } from '../../../apps/server/src/platform/database/copy.js';
import { BUSY, Database } from '../../../apps/server/src/platform/database/database.js';
import { execute, one, rows } from '../../../apps/server/src/platform/database/sql.js';
import { FileStore } from '../../../apps/server/src/platform/file-store/file-store.js';
import { Log } from '../../../apps/server/src/platform/log/log.js';
import { createSite } from '../../harness/service.js';

async function start() {
  const site = await createSite();
  const service = await site.open();
  return { site, service, database: service.get(Database), store: service.get(FileStore) };
}

describe('the database', () => {
  test('gives back any text that COPY took', async () => {
    const { database } = await start();
    const awkward = fc.string({
      unit: fc.constantFrom('\\', 'N', '.', '\t', '\n', '\r', '"', "'", 'ä', '𝄞'),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.option(awkward)), (texts) =>
        database.transaction(async (tx) => {
          await execute(tx, 'CREATE TEMPORARY TABLE texts (n int, "order" text) ON COMMIT DROP');
          await copyRows(tx, 'texts', ['n', 'order'], [...texts.entries()]);
          const stored = await rows<{ order: string }>(tx, 'SELECT * FROM texts ORDER BY n');
          expect(stored.map(({ order }) => order)).toEqual(texts);
        }),
      ),
      { numRuns: 40 },
    );
  });

  test('does not pass off a rollback as a commit', async () => {
    const { database } = await start();
    const careless = database.transaction((tx) => execute(tx, 'SELECT 1 / 0').catch(() => 'ignored'));
    await expect(careless).rejects.toThrow('transaction is aborted');
  });

  test('gives nobody a connection with an open transaction', async () => {
    const { site, database } = await start();
    const abandoned = database.manager.dataSource.createQueryRunner();
    await abandoned.startTransaction();
    await abandoned.query('CREATE TABLE half ()');
    await abandoned.release();
    await database.transaction((tx) => execute(tx, 'SELECT'));
    await expect(site.query('SELECT FROM half')).rejects.toThrow('does not exist');
  });

  test('keeps a date a date', async () => {
    const { database } = await start();
    expect(await one(database.manager, "SELECT date '1970-04-03' AS born")).toEqual({ born: '1970-04-03' });
  });

  test('frees a lock after a failure, and not before', async () => {
    const { database } = await start();
    const other = () => database.tryLock('account', async () => 'taken');
    const holder = database.withLock('account', async () => {
      expect(await other()).toBe(BUSY);
      throw new Error('failed');
    });
    await expect(holder).rejects.toThrow('failed');
    expect(await other()).toBe('taken');
  });

  test('tells the holder of a lost lock, who can then commit nothing', async () => {
    const { site, database } = await start();
    await database.withLock('account', async (lock) => {
      const { pid } = await one<{ pid: number }>(lock.manager, 'SELECT pg_backend_pid() AS pid');
      await Promise.all([once(lock.signal, 'abort'), site.query('SELECT pg_terminate_backend($1)', [pid])]);
      await expect(lock.assertHeld()).rejects.toThrow(/already released|not queryable/);
      await expect(lock.transaction((tx) => execute(tx, 'CREATE TABLE late ()'))).rejects.toThrow(
        /already released|not queryable/,
      );
      expect(await database.withLock('account', async () => 'heir')).toBe('heir');
    });
  });

  test("keeps a failed statement's values out of the log", async () => {
    const { database } = await start();
    let logged = '';
    const log = new Log('debug', { write: (line) => void (logged += line) });
    await execute(
      database.manager,
      "CREATE TABLE people (name text UNIQUE); INSERT INTO people VALUES ('Erika')",
    );
    for (const sql of ['INSERT INTO people VALUES ($1)', 'SELECT $1::date', 'SELECT $1::json']) {
      const error = await execute(database.manager, sql, ['Erika']).catch((thrown) => thrown);
      log.error('failed', error);
      log.forNest().error(error, error.stack);
    }
    expect(logged).toMatch(/23505.*people_name_key[^]*22007[^]*22P02/);
    expect(logged).not.toContain('Erika');
  });

  test('of a newer release is refused', async () => {
    const { site } = await start();
    await site.query("INSERT INTO migrations (timestamp, name) VALUES (9999999999999, 'Later9999999999999')");
    await expect(site.open()).rejects.toThrow(/from a newer ibanwerk \(migration Later/);
  });
});

describe('the file store', () => {
  const MIB = 1024 * 1024;

  test.each([0, 1, MIB, 2 * MIB + 1])('gives back %i bytes, with their checksum', async (size) => {
    const { database, store } = await start();
    const bytes = randomBytes(size);
    const file = await database.transaction((tx) => store.put(tx, bufferSource('a.bin', bytes, 300_001)));
    expect(file).toMatchObject({ size, sha256: createHash('sha256').update(bytes).digest('hex') });
    expect(await store.find(file.id)).toEqual({ ...file, locked: false });
    expect((await readAll(await store.open(file.id))).equals(bytes)).toBe(true);
  });

  test('is an Output that compresses, and commits with its transaction or not at all', async () => {
    const { site, database, store } = await start();
    const write = (tx) =>
      store.write(tx, async (output) => {
        const [kept, dropped] = [await output.create('kept'), await output.create('dropped')];
        await dropped.write('y'.repeat(2 * MIB));
        await kept.write('ä'.repeat(MIB));
        await output.discard('dropped');
      });
    await expect(
      database.transaction((tx) => write(tx).then(() => Promise.reject(new Error('given up')))),
    ).rejects.toThrow('given up');
    const { files } = await database.transaction(write);

    expect(await site.query('SELECT name FROM stored_files')).toEqual([{ name: 'kept' }]);
    expect(`${await readAll(store.source(files[0]))}` === 'ä'.repeat(MIB)).toBe(true);
    const [{ sum }] = await site.query('SELECT sum(length(data))::int FROM stored_file_chunks');
    expect(sum).toBeLessThan(MIB / 10);
  });

  test('notices changed content, and erases content and name', async () => {
    const { site, database, store } = await start();
    const file = await database.transaction((tx) => store.put(tx, bufferSource('Erika.csv', 'right')));
    await site.query('UPDATE stored_file_chunks SET data = $1', [gzipSync('wrong')]);
    await expect(readAll(store.source(file))).rejects.toThrow('damaged');

    expect(await store.erase(database.manager, [file.id])).toBe(1);
    await expect(store.open(file.id)).rejects.toThrow('erased');
    expect(await site.query('SELECT name, sha256 FROM stored_files')).toEqual([
      { name: '', sha256: file.sha256 },
    ]);
    expect(await site.query('SELECT FROM stored_file_chunks')).toEqual([]);
  });
});
