import { Injectable } from '@nestjs/common';
import type { Sink } from 'ibanwerk/files';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Database } from '../../platform/database/database.js';
import { execute, rows } from '../../platform/database/sql.js';
import { whereClause, within } from '../../platform/http/paging.js';
import { REPORTS_WITH_DATA } from './planner-hints.js';
import { RESULT_HEADER, resultLines, type ReportResult } from './result-table.js';

export interface ResultFilter {
  readonly reporterId?: string;
  /** Days in Berlin, as YYYY-MM-DD. Both are included. */
  readonly from?: string;
  readonly to?: string;
}

type Row = ReportResult & { readonly answeredAt: Date };

const COLUMNS = `
  d.id_nr AS "idNr", d.kd_ord_begriff AS "kdOrdBegriff", d.iban, r.uuid AS "meldUuid", r.state,
  r.return_code AS "returnCode", r.answered_at AS "answeredAt", r.kind, r.ref_uuid AS "refUuid"`;

@Injectable()
export class ReportResults {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
  ) {}

  /** Writes the reports that were answered in a period, each in its present state, and gives their number. */
  async write(actor: string, filter: ResultFilter, sink: Sink): Promise<number> {
    await this.audit.recordExport(actor, 'results', { ...filter });
    const { sql, values } = whereClause([
      ['r.answered_at IS NOT NULL'],
      ['r.reporter_id = ?', filter.reporterId],
      ...within('r.answered_at', filter),
    ]);
    return this.database.transaction(async (tx) => {
      await execute(
        tx,
        `DECLARE results CURSOR FOR SELECT ${COLUMNS} FROM ${REPORTS_WITH_DATA} WHERE ${sql} ORDER BY r.id`,
        values,
      );
      await sink.write(RESULT_HEADER);
      for (let count = 0; ;) {
        const page = await rows<Row>(tx, 'FETCH 5000 FROM results');
        if (page.length === 0) return count;
        await sink.write(page.map((report) => resultLines([report], report.answeredAt)).join(''));
        count += page.length;
      }
    });
  }
}
