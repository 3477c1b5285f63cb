import type { Settlement } from '../../../contract/index.js';
import { maskWithin } from '../../../platform/masks.js';
import { RefusalError } from '../../../platform/refusal.js';
import { explainProblem } from '../explanations.js';
import type { BulkResult } from './bulk-result.js';

/** Masked, since a refusal may quote a report that the reviewer has not opened. */
export function settlementOf(result: BulkResult): Settlement {
  const refused = result.refused.map(({ id, refusal, message, de, problems = [] }) => ({
    id,
    code: refusal,
    detail: maskWithin(message),
    de: maskWithin(de),
    problems: problems.map((problem) => explainProblem({ ...problem, message: maskWithin(problem.message) })),
  }));
  return unlessAllRefused({ ...result, successors: [...result.successors], refused });
}

/** An action that settled nothing has failed, whether it was meant for one item or for many. */
export function unlessAllRefused(settlement: Settlement): Settlement {
  if (settlement.done > 0) return settlement;
  const [first] = settlement.refused;
  if (!first)
    throw new RefusalError('already-settled', {
      detail: 'no open item matches the selection',
      de: 'Zur Auswahl passt nichts mehr, was offen ist.',
    });
  throw new RefusalError(first.code, { detail: first.detail, de: first.de, problems: first.problems });
}
