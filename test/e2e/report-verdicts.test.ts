import { expect, test } from 'vitest';
import { ReportChecks } from '../../apps/server/src/features/reports/import/checks.service.js';
import { stageFile } from '../../apps/server/src/features/reports/import/incoming-file.js';
import { stageList } from '../../apps/server/src/features/reports/import/incoming-rows.js';
import { judgeRows } from '../../apps/server/src/features/reports/import/judged-rows.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { storeRandomHistories } from './random-histories.fixture.js';
import { reportingService } from './reporting.fixture.js';

const JUDGED = `
  SELECT line, outcome, fault, created_at, equal_id, replaces, id - min(id) OVER () AS place FROM judged ORDER BY n`;

test('the shortcuts in SQL give the verdicts of `decide` on random histories', async () => {
  const service = (await reportingService()).service();
  const checkContext = await service.get(ReportChecks).contextFor('kasse');
  const context = { reporterId: 'kasse', origin: 'file', repeated: false, now: checkContext.now };

  await service.get(Database).transaction(async (tx) => {
    const rows = await storeRandomHistories(tx, 3000, checkContext);
    const judge = async (incoming) => {
      const { counts } = await judgeRows(tx, incoming, context, { stored: ['ready', 'invalid'] });
      return { counts, rows: await tx.query(JUDGED) };
    };
    const decided = await judge(await stageList(tx, rows));

    const reading = {
      rows: () => [rows],
      rivalRows: (idNrs) => [rows.filter(({ values }) => idNrs.includes(values.idNr))],
    };
    const judged = await judge(
      await stageFile(tx, reading, { reporterId: 'kasse', notesPeople: false, onRows() {} }),
    );

    expect(judged.counts).toEqual(decided.counts);
    const kept = new Set(judged.rows.map(({ line }) => line));
    const matters = ({ line, outcome, replaces }) =>
      kept.has(line) || outcome !== 'unchanged' || replaces !== null;
    const expected = decided.rows.filter(matters);
    judged.rows.forEach((row, place) => expect(row).toEqual(expected[place]));
    expect(judged.rows).toHaveLength(expected.length);
    const [{ verdicts }] = await tx.query('SELECT count(*)::int AS verdicts FROM verdicts');
    expect(rows.length - kept.size, 'rows that SQL found unchanged').toBeGreaterThan(50);
    expect(kept.size - verdicts, 'rows that SQL found ready').toBeGreaterThan(50);
  });
});
