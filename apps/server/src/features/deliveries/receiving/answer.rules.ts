import { describeReturnCode, mirrorDifferences, type AnswerRecord } from 'ibanwerk/kowa';
import type { StoredReport } from '../../reports/index.js';

export type Remark = 'unknown-uuid' | 'unknown-code' | 'data-differs' | 'contradiction' | 'duplicate';

export interface Ruling {
  /** What the answer's code does to the report. Null if an earlier code stands. */
  readonly transition: 'accept' | 'reject' | null;
  /** `detail` names fields or codes, never a person's data. */
  readonly remarks: readonly { readonly remark: Remark; readonly detail?: string }[];
}

/** If a report gets two codes, the one of higher rank stands. So the order of the answers does not matter. */
const RANKS = { unknown: 1, rejected: 2, duplicate: 3, accepted: 4 } as const;

/**
 * `duplicate` is a success that the BZSt had granted before (handbook, table 13). With 15 and 25, it has processed a
 * message of this MeldUUID, and only we know that UUID. With 22, the target of the Storno is cancelled already.
 */
function outcomeOf(code: string, kind: StoredReport['kind']): keyof typeof RANKS {
  return code === '22' && kind === 'storno' ? 'duplicate' : describeReturnCode(code).outcome;
}

const isSuccess = (outcome: keyof typeof RANKS): boolean => RANKS[outcome] >= RANKS.duplicate;

/** What one answer means for its report. */
export function applyAnswer(report: StoredReport, answer: AnswerRecord, ibmnValue: string): Ruling {
  const remarks: Ruling['remarks'][number][] = [];
  const differences = report.erased ? [] : mirrorDifferences(report, answer, ibmnValue);
  if (differences.length > 0)
    remarks.push({ remark: 'data-differs', detail: differences.map(({ field }) => field).join(', ') });
  if (report.returnCode === answer.code) return { transition: null, remarks };

  const outcome = outcomeOf(answer.code, report.kind);
  const earlier = report.returnCode === null ? null : outcomeOf(report.returnCode, report.kind);
  if (outcome === 'unknown') remarks.push({ remark: 'unknown-code' });
  if (isSuccess(outcome) && (report.state === 'replaced' || report.state === 'dismissed'))
    remarks.push({ remark: 'contradiction', detail: `the report was ${report.state}` });
  else if (earlier && outcome === 'duplicate' && isSuccess(earlier)) remarks.push({ remark: 'duplicate' });
  else if (earlier && !(earlier === 'duplicate' && outcome === 'accepted'))
    remarks.push({ remark: 'contradiction', detail: `an earlier answer was ${report.returnCode}` });

  if (earlier && RANKS[outcome] <= RANKS[earlier]) return { transition: null, remarks };
  return { transition: isSuccess(outcome) ? 'accept' : 'reject', remarks };
}
