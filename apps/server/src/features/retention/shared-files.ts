// Files that hold a person are often the evidence of what was reported about others.
import { one, type Tx } from '../../platform/database/sql.js';
import type { FileOwner, FileOwnerType } from './file-owners.js';
import type { Traces } from './person-search.service.js';

/** SQL for the imports in $1 and the deliveries in $2, with the person's own reports in $3. */
const OTHER_REPORTS = `
  SELECT id FROM reports WHERE import_id = ANY($1) AND id <> ALL($3)
  UNION ALL SELECT id FROM reports WHERE delivery_id = ANY($2) AND id <> ALL($3)
  UNION ALL SELECT report_id FROM former_deliveries WHERE delivery_id = ANY($2) AND report_id <> ALL($3)`;

/** A row that was unchanged has no report of its own. Of an import's rows, at least one is the person's. */
const OTHER_ROWS = `
  SELECT max(ready + invalid + unchanged + known
    - greatest(1, (SELECT count(*) FROM reports WHERE id = ANY($3) AND import_id = i.id)))
  FROM report_imports i WHERE id = ANY($1)`;

const COUNT_OTHERS = `
  SELECT greatest(0, (${OTHER_ROWS}), (
    SELECT count(DISTINCT id_nr) FROM report_data WHERE report_id IN (${OTHER_REPORTS})))::int AS count`;

const HAS_OTHERS = `SELECT EXISTS (${OTHER_REPORTS}) OR coalesce((${OTHER_ROWS}), 0) > 0 AS found`;

const DELIVERIES_OF_DOWNLOADS = `
  SELECT coalesce(array_agg(delivery_id) FILTER (WHERE delivery_id IS NOT NULL), '{}') AS ids
  FROM downloads WHERE id = ANY($1)`;

const EVIDENCE: readonly FileOwnerType[] = ['import', 'delivery', 'download'];

async function parametersFor(tx: Tx, { reports, owners }: Traces): Promise<string[][]> {
  const idsOf = (wanted: FileOwnerType): string[] =>
    owners.filter(({ type }) => type === wanted).map(({ id }) => id);
  const answered = await one<{ ids: string[] }>(tx, DELIVERIES_OF_DOWNLOADS, [idsOf('download')]);
  return [idsOf('import'), [...idsOf('delivery'), ...answered.ids], reports.map(({ id }) => id)];
}

/** How many other people the person's imports, deliveries and answers hold at least. */
export async function countOtherPeople(tx: Tx, traces: Traces): Promise<number> {
  return (await one<{ count: number }>(tx, COUNT_OTHERS, await parametersFor(tx, traces))).count;
}

/** The imports, deliveries and answers that also hold someone else. An answer to an unknown delivery may. */
export async function sharedEvidence(tx: Tx, { reports, owners }: Traces): Promise<FileOwner[]> {
  const shared: FileOwner[] = [];
  for (const owner of owners.filter(({ type }) => EVIDENCE.includes(type))) {
    const parameters = await parametersFor(tx, { reports, owners: [owner] });
    const isUnmatched = owner.type === 'download' && parameters[1]?.length === 0;
    if (isUnmatched || (await one<{ found: boolean }>(tx, HAS_OTHERS, parameters)).found) shared.push(owner);
  }
  return shared;
}
