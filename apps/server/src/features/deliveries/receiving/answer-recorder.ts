import type { AnswerRecord } from 'ibanwerk/kowa';
import { copyRows, type CopyValue } from '../../../platform/database/copy.js';
import { rows, type Tx } from '../../../platform/database/sql.js';
import {
  REPORTS_WITH_DATA,
  REPORT_COLUMNS,
  cancelTargets,
  recordAnswers,
  stateAfter,
  type StoredReport,
} from '../../reports/index.js';
import { applyAnswer, type Remark } from './answer.rules.js';

const FIND = `
  SELECT ${REPORT_COLUMNS} FROM ${REPORTS_WITH_DATA} WHERE r.uuid = ANY($1) ORDER BY r.id FOR NO KEY UPDATE OF r`;

const REMARK_COLUMNS = ['download_id', 'report_id', 'meld_uuid', 'return_code', 'remark', 'detail'];

export interface AnswerFile {
  readonly downloadId: string;
  readonly deliveryId: string | null;
  readonly now: Date;
  readonly ibmnValue: string;
}

/** Writes the records of one answer file to their reports, batch by batch, and keeps count. */
export class AnswerRecorder {
  count = 0;
  readonly remarks = new Map<Remark, number>();
  /** Of the reports that were answered. After a resend these are not only the file's own. */
  readonly deliveryIds = new Set<string>();

  constructor(
    private readonly tx: Tx,
    private readonly file: AnswerFile,
  ) {}

  /** Gives the reports that have got a new code. */
  async enter(answers: readonly AnswerRecord[]): Promise<StoredReport[]> {
    const found = await rows<StoredReport>(this.tx, FIND, [answers.map(({ meldUuid }) => meldUuid)]);
    const reports = new Map(found.map((report) => [report.meldUuid, report]));
    const changed = new Map<string, StoredReport>();
    const remarks: CopyValue[][] = [];
    for (const answer of answers) {
      const report = changed.get(answer.meldUuid) ?? reports.get(answer.meldUuid);
      const ruling = report ? applyAnswer(report, answer, this.file.ibmnValue) : UNKNOWN;
      if (report && ruling.transition) {
        const state = stateAfter(ruling.transition, report.state);
        changed.set(answer.meldUuid, { ...report, state, returnCode: answer.code });
      }
      for (const { remark, detail } of ruling.remarks) {
        remarks.push([this.file.downloadId, report?.id, answer.meldUuid, answer.code, remark, detail]);
        this.remarks.set(remark, (this.remarks.get(remark) ?? 0) + 1);
      }
    }
    await this.record([...changed.values()]);
    await copyRows(this.tx, 'answer_remarks', REMARK_COLUMNS, remarks);
    this.count += answers.length;
    return [...changed.values()];
  }

  private async record(reports: readonly StoredReport[]): Promise<void> {
    if (reports.length === 0) return;
    await recordAnswers(this.tx, reports, this.file);
    for (const report of reports) if (report.deliveryId) this.deliveryIds.add(report.deliveryId);
    const stornos = reports.filter(({ kind, state }) => kind === 'storno' && state === 'accepted');
    await cancelTargets(
      this.tx,
      stornos.map(({ id }) => id),
      this.file.now,
    );
  }
}

const UNKNOWN = { transition: null, remarks: [{ remark: 'unknown-uuid', detail: undefined }] } as const;
