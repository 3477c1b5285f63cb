import { expect, test } from 'vitest';
import { ReportChecks } from '../../apps/server/src/features/reports/import/checks.service.js';
import { rowsWithFacts } from '../../apps/server/src/features/reports/import/import-facts.queries.js';
import { RULE_NAMES, decide } from '../../apps/server/src/features/reports/import/import.rules.js';
import { stageRows } from '../../apps/server/src/features/reports/import/incoming-rows.js';
import { judgeRows } from '../../apps/server/src/features/reports/import/judged-rows.js';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { judgeRows as judgeInSql } from './former-verdicts.fixture.js';
import { ORIGINS, storeRandomHistories } from './random-histories.fixture.js';
import { reportingService } from './reporting.fixture.js';

const PEOPLE = Number(process.env.HISTORIES ?? 3000);

/** All that later steps read of a judged row. Of an unchanged one they read no fault but `duplicate`. */
const JUDGED = `
  SELECT n, outcome, equal_id, created_at, id - min(id) OVER () AS id,
    CASE WHEN outcome <> 'unchanged' OR fault = 'duplicate' THEN json_build_array(fault, foreseen_code, problems) END AS faults
  FROM judged ORDER BY n`;

test('`decide` gives the verdicts of the SQL of release 0.1.0 on random histories, by every rule', async () => {
  const service = (await reportingService()).service();
  const checkContext = await service.get(ReportChecks).contextFor('kasse');
  const fired = Object.fromEntries(RULE_NAMES.map((name) => [name, 0]));
  const stored = ['ready', 'invalid'];
  let shortened = 0;

  await service.get(Database).transaction(async (tx) => {
    const rowsFor = await storeRandomHistories(tx, PEOPLE, checkContext);
    for (const [origin, repeated] of [...ORIGINS.map((origin) => [origin, false]), ['file', true]]) {
      const context = { reporterId: 'kasse', origin, repeated, now: checkContext.now };
      const incoming = await stageRows(tx, [rowsFor(origin)]);
      for await (const page of rowsWithFacts(tx, incoming, incoming.table))
        for (const { row, facts } of page) fired[decide(row, facts, context).rule]++;

      const { counts } = await judgeRows(tx, incoming, context, { stored, shortcuts: false });
      const decided = await tx.query(JUDGED);
      expect((await judgeRows(tx, incoming, context, { stored, shortcuts: true })).counts).toEqual(counts);
      const withShortcuts = await tx.query(JUDGED);
      await judgeInSql(tx, context, stored);
      const former = await tx.query(JUDGED);

      expect(decided).toHaveLength(incoming.count);
      decided.forEach((row, n) => expect(row, `${origin}, row ${n}`).toEqual(former[n]));
      const left = new Set(withShortcuts.map(({ n }) => n));
      expect(withShortcuts).toEqual(
        former.filter(({ n, outcome }) => left.has(n) || outcome !== 'unchanged'),
      );
      shortened += incoming.count - left.size;
    }
  });

  if (process.env.HISTORIES) console.log(fired, { shortened });
  expect(Object.entries(fired).filter(([, count]) => count < 5)).toEqual([]);
  expect(shortened).toBeGreaterThan(100);
});
