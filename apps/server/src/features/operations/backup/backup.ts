import { UsageError, type Sink } from 'ibanwerk/files';
import { to as copyTo } from 'pg-copy-streams';
import type { DataSource } from 'typeorm';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Clock } from '../../../platform/clock.js';
import { clientOf, copyTarget } from '../../../platform/database/copy.js';
import { Database } from '../../../platform/database/database.js';
import { writeArchive, type Section } from './archive.js';
import { listTables, takeManifest, type Manifest } from './manifest.js';

/** Writes all tables as of one moment, while the service goes on. It does not migrate, so it can precede an update. */
export async function backUp(dataSource: DataSource, sink: Sink, actor: string): Promise<Manifest> {
  const [database, clock] = [new Database(dataSource), new Clock()];
  if ((await listTables(database.manager)).length === 0) {
    throw new UsageError('The database is empty. Are these the right settings?');
  }
  // The audit entry comes first, so that nobody can copy all personal data without a trace.
  await new AuditTrail(database, clock).record(database.manager, { actor, action: 'backup.started' });

  return dataSource.transaction('REPEATABLE READ', async (tx) => {
    const manifest = await takeManifest(tx, clock.now());
    const client = await clientOf(tx);
    function* sections(): Generator<Section> {
      yield [Buffer.from(JSON.stringify(manifest))];
      for (const { name, columns } of manifest.tables) {
        yield client.query(copyTo(`COPY ${copyTarget(name, columns)} TO STDOUT`));
      }
    }
    try {
      await writeArchive(sink, sections());
    } catch (error) {
      // A COPY that nobody reads any more would keep the rollback waiting for ever.
      await client.end();
      throw error;
    }
    return manifest;
  });
}
