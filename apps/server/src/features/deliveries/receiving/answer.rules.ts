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
const RANKS = { duplicate: 1, unknown: 2, rejected: 3, accepted: 4 } as const;

/** What one answer means for its report. */
export function applyAnswer(report: StoredReport, answer: AnswerRecord, ibmnValue: string): Ruling {
  const { outcome } = describeReturnCode(answer.code);
  const earlier = report.returnCode === null ? null : describeReturnCode(report.returnCode);
  const remarks: Ruling['remarks'][number][] = [];
  const differences = report.erased ? [] : mirrorDifferences(report, answer, ibmnValue);
  if (differences.length > 0)
    remarks.push({ remark: 'data-differs', detail: differences.map(({ field }) => field).join(', ') });
  if (earlier?.code === answer.code) return { transition: null, remarks };

  const isSuccess = outcome === 'accepted';
  if (outcome === 'unknown') remarks.push({ remark: 'unknown-code' });
  if (isSuccess && (report.state === 'replaced' || report.state === 'dismissed'))
    remarks.push({ remark: 'contradiction', detail: `the report was ${report.state}` });
  else if (earlier && outcome === 'duplicate') remarks.push({ remark: 'duplicate' });
  else if (earlier && earlier.outcome !== 'duplicate')
    remarks.push({ remark: 'contradiction', detail: `an earlier answer was ${earlier.code}` });

  const prevails = !earlier || RANKS[outcome] > RANKS[earlier.outcome];
  return { transition: prevails ? (isSuccess ? 'accept' : 'reject') : null, remarks };
}
