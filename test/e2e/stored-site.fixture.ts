import { fileSource, packagePath } from 'ibanwerk/files';
import { restore } from '../../apps/server/src/features/operations/index.js';
import { openBareDatabase } from '../../apps/server/src/platform/database/bare.js';
import { apiOf } from '../harness/api.js';
import { TestClock, createSite } from '../harness/service.js';

/** A node on the database that release 0.1.0 left. */
export async function storedSite() {
  const site = await createSite();
  const { dataSource, close } = await openBareDatabase(site.settings, site.env);
  const backup = fileSource(packagePath('test/fixtures/database-0.1.0.backup'));
  await restore(dataSource, backup, 'ops').finally(close);
  // The restore is dated by the real clock. A later entry must not lie before it.
  const [{ at }] = await site.query('SELECT max(at) AS at FROM audit_entries');
  const clock = new TestClock(at);
  return { ...(await apiOf(site, { clock })), clock };
}
