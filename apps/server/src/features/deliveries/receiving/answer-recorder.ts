import type { AnswerRecord } from 'ibanwerk/kowa';
import type { ReportState } from '../../../contract/states.js';
import { copyRows, type CopyValue } from '../../../platform/database/copy.js';
import { execute, rows, type Tx } from '../../../platform/database/sql.js';
import { REPORTS_WITH_DATA, REPORT_COLUMNS, type StoredReport } from '../../reports/index.js';
import { applyAnswer, type Remark } from './answer.rules.js';

const FIND = `
  SELECT ${REPORT_COLUMNS} FROM ${REPORTS_WITH_DATA} WHERE r.uuid = ANY($1) ORDER BY r.id FOR NO KEY UPDATE OF r`;

const RECORD = `
  UPDATE reports r
  SET state = given.state, return_code = given.code, answered_at = $4, download_id = $5,
      delivery_id = coalesce(r.delivery_id, $6), fault = NULL, foreseen_code = NULL
  FROM unnest($1::bigint[], $2::text[], $3::text[]) AS given (id, state, code)
  WHERE r.id = given.id AND r.id = ANY($1)`;

const CANCEL_TARGETS = `
  UPDATE reports target SET state = 'cancelled', successor_id = storno.id, settled_at = $2, settled_by = author.actor
  FROM reports storno JOIN report_imports author ON author.id = storno.import_id
  WHERE storno.id = ANY($1) AND target.uuid = storno.ref_uuid AND target.state <> 'cancelled'`;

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

  async enter(answers: readonly AnswerRecord[]): Promise<void> {
    const found = await rows<StoredReport>(this.tx, FIND, [answers.map(({ meldUuid }) => meldUuid)]);
    const reports = new Map(found.map((report) => [report.meldUuid, report]));
    const changed = new Map<string, StoredReport>();
    const remarks: CopyValue[][] = [];
    for (const answer of answers) {
      const report = changed.get(answer.meldUuid) ?? reports.get(answer.meldUuid);
      const ruling = report ? applyAnswer(report, answer, this.file.ibmnValue) : UNKNOWN;
      if (report && ruling.state) changed.set(answer.meldUuid, answered(report, ruling.state, answer.code));
      for (const { remark, detail } of ruling.remarks) {
        remarks.push([this.file.downloadId, report?.id, answer.meldUuid, answer.code, remark, detail]);
        this.remarks.set(remark, (this.remarks.get(remark) ?? 0) + 1);
      }
    }
    await this.record([...changed.values()]);
    await copyRows(this.tx, 'answer_remarks', REMARK_COLUMNS, remarks);
    this.count += answers.length;
  }

  private async record(reports: readonly StoredReport[]): Promise<void> {
    if (reports.length === 0) return;
    const { now, downloadId, deliveryId } = this.file;
    const columns = (['id', 'state', 'returnCode'] as const).map((key) =>
      reports.map((report) => report[key]),
    );
    await execute(this.tx, RECORD, [...columns, now, downloadId, deliveryId]);
    for (const report of reports) if (report.deliveryId) this.deliveryIds.add(report.deliveryId);
    const stornos = reports.filter(({ kind, state }) => kind === 'storno' && state === 'accepted');
    if (stornos.length > 0) await execute(this.tx, CANCEL_TARGETS, [stornos.map(({ id }) => id), now]);
  }
}

const UNKNOWN = { state: null, remarks: [{ remark: 'unknown-uuid', detail: undefined }] } as const;

function answered(report: StoredReport, state: ReportState, returnCode: string): StoredReport {
  return { ...report, state, returnCode };
}
