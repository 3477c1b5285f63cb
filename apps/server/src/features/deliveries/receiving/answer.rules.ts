import { describeReturnCode, mirrorDifferences, type AnswerRecord } from 'ibanwerk/kowa';
import type { ReportState } from '../../../contract/states.js';
import type { StoredReport } from '../../reports/index.js';

export type Remark = 'unknown-uuid' | 'unknown-code' | 'data-differs' | 'contradiction' | 'duplicate';

export interface Ruling {
  /** The report's state under the answer's code. Null if an earlier code stands. */
  readonly state: ReportState | null;
  /** `detail` names fields or codes, never a person's data. */
  readonly remarks: readonly { readonly remark: Remark; readonly detail?: string }[];
}

/** Of two answers to one report the weightier stands, so their order does not matter. */
const WEIGHTS = { duplicate: 1, unknown: 2, rejected: 3, accepted: 4 } as const;

const UNANSWERED: readonly ReportState[] = ['invalid', 'ready', 'batched', 'sent'];

/** What the BZSt holds is a fact, even if we have meanwhile dismissed or replaced the report. */
function stateAfter(state: ReportState, isSuccess: boolean): ReportState {
  if (isSuccess) return state === 'cancelled' ? state : 'accepted';
  return UNANSWERED.includes(state) ? 'rejected' : state;
}

/** What one answer means for its report. */
export function applyAnswer(report: StoredReport, answer: AnswerRecord, ibmnValue: string): Ruling {
  const { outcome } = describeReturnCode(answer.code);
  const earlier = report.returnCode === null ? null : describeReturnCode(report.returnCode);
  const remarks: Ruling['remarks'][number][] = [];
  const differences = report.erased ? [] : mirrorDifferences(report, answer, ibmnValue);
  if (differences.length > 0)
    remarks.push({ remark: 'data-differs', detail: differences.map(({ field }) => field).join(', ') });
  if (earlier?.code === answer.code) return { state: null, remarks };

  const isSuccess = outcome === 'accepted';
  if (outcome === 'unknown') remarks.push({ remark: 'unknown-code' });
  if (isSuccess && (report.state === 'replaced' || report.state === 'dismissed'))
    remarks.push({ remark: 'contradiction', detail: `the report was ${report.state}` });
  else if (earlier && outcome === 'duplicate') remarks.push({ remark: 'duplicate' });
  else if (earlier && earlier.outcome !== 'duplicate')
    remarks.push({ remark: 'contradiction', detail: `an earlier answer was ${earlier.code}` });

  const prevails = !earlier || WEIGHTS[outcome] > WEIGHTS[earlier.outcome];
  return { state: prevails ? stateAfter(report.state, isSuccess) : null, remarks };
}
