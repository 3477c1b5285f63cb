import type { Attention, CauseCount } from '../../contract/index.js';
import { rows, type Tx } from '../../platform/database/sql.js';
import { explainFinding } from '../../platform/findings/catalogue.js';
import { whereClause, type Condition } from '../../platform/http/paging.js';
import { inScope, type Scope } from '../../platform/scope.js';
import { DELIVERY_STATE } from '../deliveries/index.js';
import { REVIEW_FINDINGS, countReturnCodes, countStates, explainCheck } from '../reports/index.js';
import { findingInScope } from './findings.queries.js';

type Counted = { code: string; count: number };

const OUTDATED_OWNER = '(SELECT reporter_id FROM reports WHERE id = report_id)';

/** Counts the rows of `from` by the column `by`. */
function countBy(tx: Tx, by: string, from: string, ...where: Condition[]): Promise<Counted[]> {
  const { sql, values } = whereClause(where);
  return rows(tx, `SELECT ${by} AS code, count(*)::int FROM ${from} WHERE ${sql} GROUP BY 1`, values);
}

const total = (counts: readonly { count: number }[]): number =>
  counts.reduce((sum, { count }) => sum + count, 0);

const mostFirst = (causes: CauseCount[]): CauseCount[] =>
  causes.sort((a, b) => b.count - a.count || a.code.localeCompare(b.code));

export async function readAttention(tx: Tx, scope: Scope): Promise<Attention> {
  const own = inScope('reporter_id', scope);
  const states = await countStates(tx, ["state IN ('invalid', 'rejected')"], own);
  const faults = await countBy(tx, 'fault', 'reports', ["state = 'invalid' AND fault IS NOT NULL"], own);
  const findings = await countBy(tx, 'kind', 'findings f', ["state = 'open'"], findingInScope(scope));
  const releases = await countBy(tx, 'state', 'deliveries d', [`${DELIVERY_STATE} = 'waiting'`], own);
  const outdated = await countBy(tx, "''", 'outdated_accounts', inScope(OUTDATED_OWNER, scope));
  const ownFindings = findings.filter(({ code }) => !REVIEW_FINDINGS.includes(code));
  return {
    total: total([...states, ...ownFindings, ...releases]),
    invalid: states.find(({ state }) => state === 'invalid')?.count ?? 0,
    rejected: states.find(({ state }) => state === 'rejected')?.count ?? 0,
    findings: total(findings),
    releases: total(releases),
    newIbans: total(outdated),
    invalidBy: mostFirst(faults.map(({ code, count }) => ({ ...explainCheck(code), count }))),
    rejectedBy: mostFirst(await countReturnCodes(tx, ["state = 'rejected'"], own)),
    findingsBy: mostFirst(findings.map(({ code, count }) => ({ ...explainFinding(code), count }))),
  };
}
