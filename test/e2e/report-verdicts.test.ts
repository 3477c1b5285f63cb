import { expect, test } from 'vitest';
import { ReportChecks } from '../../apps/server/src/features/reports/import/checks.service.js';
import { stageRows } from '../../apps/server/src/features/reports/import/incoming-rows.js';
import { judgeRows } from '../../apps/server/src/features/reports/import/judged-rows.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { storeRandomHistories } from './random-histories.fixture.js';
import { reportingService } from './reporting.fixture.js';

const JUDGED = 'SELECT *, id - min(id) OVER () AS id FROM judged ORDER BY n';

test('the shortcuts in SQL give the verdicts of `decide` on random histories', async () => {
  const service = (await reportingService()).service();
  const checkContext = await service.get(ReportChecks).contextFor('kasse');
  const context = { reporterId: 'kasse', origin: 'file', repeated: false, now: checkContext.now };
  const stored = ['ready', 'invalid'];

  await service.get(Database).transaction(async (tx) => {
    const incoming = await stageRows(tx, [await storeRandomHistories(tx, 3000, checkContext)]);
    const { counts } = await judgeRows(tx, incoming, context, { stored, shortcuts: false });
    const decided = await tx.query(JUDGED);

    expect((await judgeRows(tx, incoming, context, { stored, shortcuts: true })).counts).toEqual(counts);

    const judged = await tx.query(JUDGED);
    const kept = new Set(judged.map(({ n }) => n));
    expect(judged).toEqual(decided.filter(({ n, outcome }) => kept.has(n) || outcome !== 'unchanged'));
    const [{ verdicts }] = await tx.query('SELECT count(*)::int AS verdicts FROM verdicts');
    expect(incoming.count - kept.size, 'rows that SQL found unchanged').toBeGreaterThan(100);
    expect(kept.size - verdicts, 'rows that SQL found ready').toBeGreaterThan(100);
  });
});
