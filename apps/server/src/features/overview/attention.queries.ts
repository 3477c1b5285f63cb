import type { Attention, CauseCount } from '../../contract/index.js';
import { one, rows, type Tx } from '../../platform/database/sql.js';
import { explainFinding } from '../../platform/findings/catalogue.js';
import { DELIVERY_STATE } from '../deliveries/index.js';
import { countReturnCodes, countStates, explainCheck } from '../reports/index.js';

type Counted = { code: string; count: number };

const FAULTS =
  "SELECT fault AS code, count(*)::int FROM reports WHERE state = 'invalid' AND fault IS NOT NULL GROUP BY 1";
const FINDINGS = "SELECT kind AS code, count(*)::int FROM findings WHERE state = 'open' GROUP BY 1";
const RELEASES = `SELECT count(*)::int FROM deliveries d WHERE ${DELIVERY_STATE} = 'waiting'`;

const mostFirst = (causes: CauseCount[]): CauseCount[] =>
  causes.sort((a, b) => b.count - a.count || a.code.localeCompare(b.code));

export async function readAttention(tx: Tx): Promise<Attention> {
  const states = await countStates(tx, ["state IN ('invalid', 'rejected')"]);
  const faults = await rows<Counted>(tx, FAULTS);
  const findings = await rows<Counted>(tx, FINDINGS);
  return {
    invalid: states.find(({ state }) => state === 'invalid')?.count ?? 0,
    rejected: states.find(({ state }) => state === 'rejected')?.count ?? 0,
    findings: findings.reduce((sum, { count }) => sum + count, 0),
    releases: (await one<{ count: number }>(tx, RELEASES)).count,
    newIbans: (await one<{ count: number }>(tx, 'SELECT count(*)::int FROM outdated_accounts')).count,
    invalidBy: mostFirst(faults.map(({ code, count }) => ({ ...explainCheck(code), count }))),
    rejectedBy: mostFirst(await countReturnCodes(tx, ["state = 'rejected'"])),
    findingsBy: mostFirst(findings.map(({ code, count }) => ({ ...explainFinding(code), count }))),
  };
}
