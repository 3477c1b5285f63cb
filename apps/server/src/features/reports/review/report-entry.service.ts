import { Injectable } from '@nestjs/common';
import { AuditTrail } from '../../../platform/audit/audit-trail.js';
import { Database } from '../../../platform/database/database.js';
import { Findings } from '../../../platform/findings/findings.js';
import type { Call, Reply } from '../../../platform/http/endpoint.js';
import { RefusalError } from '../../../platform/refusal.js';
import { explainProblem } from '../explanations.js';
import { ReportIntake } from '../import/import.service.js';
import { updateReviewFindings } from '../review-findings.js';

/** A single report that a reviewer types in. It takes the way of every other: the checks, the guards and the release. */
@Injectable()
export class ReportEntry {
  constructor(
    private readonly database: Database,
    private readonly intake: ReportIntake,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
  ) {}

  /** Data that fails a check is refused, and nothing is stored. */
  enter(
    actor: string,
    { reporterId, fields, reason, overrule }: Call<'enterReport'>['body'],
  ): Promise<Reply<'enterReport'>> {
    return this.database.transaction(async (tx) => {
      const entry = { actor, reporterId, reason, overrule, reports: [{ fields }] };
      const { importId, results } = await this.intake.importSuccessors(tx, { ...entry, kind: 'entry' });
      const { outcome, id, problems: found = [] } = results[0] ?? {};
      const problems = found.map((problem) => explainProblem({ ...problem, line: null }));
      if (!id || (outcome !== 'ready' && outcome !== 'unchanged')) {
        const detail = problems.map(({ message }) => message).join('; ');
        throw new RefusalError('input-refused', { detail, problems });
      }
      if (outcome === 'ready') {
        await this.audit.record(tx, {
          actor,
          action: 'reports.entered',
          subject: { type: 'report', id },
          details: { reporter: reporterId, imports: [importId], overrule },
        });
        await updateReviewFindings(tx, this.findings);
      }
      return { outcome, id, problems };
    });
  }
}
