import { Controller } from '@nestjs/common';
import type { Problem as FileProblem } from 'ibanwerk/files';
import { ORIGIN_NAMES, type ImportSummary, type Problem, type Submission } from '../../../contract/index.js';
import { Database } from '../../../platform/database/database.js';
import { actorCell, named } from '../../../platform/http/columns.js';
import { Disclosures } from '../../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../../platform/http/endpoint.js';
import { Idempotency } from '../../../platform/http/idempotency.js';
import { withSpooled } from '../../../platform/http/spool.js';
import { tableChoiceOf } from '../../../platform/http/table-choice.js';
import type { Column } from '../../../platform/http/table-file.js';
import { explainCheck, explainProblem, withRequestField } from '../explanations.js';
import type { ImportSummary as Summary } from './import-summary.js';
import { ReportIntake } from './import.service.js';
import { listImports, readImport, type ImportView } from './imports.queries.js';

const COLUMNS: Column<ImportView>[] = [
  ['Nr.', 'No.', (entry) => entry.id],
  ['Herkunft', 'Origin', (entry) => named(ORIGIN_NAMES, entry.origin)],
  ['Melder', 'Melder', (entry) => entry.reporterId],
  ['Datei', 'File', (entry) => entry.fileName],
  ['Importiert', 'Imported', (entry) => entry.importedAt],
  ['Importiert von', 'Imported by', (entry) => actorCell(entry.importedBy)],
  ['Bereit', 'Ready', (entry) => entry.ready],
  ['Ungültig', 'Invalid', (entry) => entry.invalid],
  ['Unverändert', 'Unchanged', (entry) => entry.unchanged],
  ['Schon bekannt', 'Known', (entry) => entry.known],
];

const explained = (summary: Summary): ImportSummary => ({
  ...summary,
  problems: summary.problems.map(explainProblem),
});

/** A problem's own message quotes the value. This answer is stored with its key, out of reach of an erasure. */
function impersonal(problem: FileProblem): Problem {
  const explanation = explainCheck(problem.code);
  return { ...problem, message: explanation.cause.en, explanation };
}

@Controller()
export class ImportsController {
  constructor(
    private readonly database: Database,
    private readonly intake: ReportIntake,
    private readonly idempotency: Idempotency,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listImports')
  list({ query }: Call<'listImports'>): Promise<Reply<'listImports'>> {
    return listImports(this.database.manager, query);
  }

  @Endpoint('exportImports')
  export(call: Call<'exportImports'>): Promise<Reply<'exportImports'>> {
    return this.disclosures.list(call, 'imports', COLUMNS, (query) =>
      listImports(this.database.manager, query),
    );
  }

  @Endpoint('getImport')
  open({ params: { id } }: Call<'getImport'>): Promise<Reply<'getImport'>> {
    return readImport(this.database.manager, id);
  }

  @Endpoint('previewImport')
  preview({
    query: { fileName, reporterId, stock, ...choice },
    body,
  }: Call<'previewImport'>): Promise<ImportSummary> {
    return withSpooled(fileName, body, (source) =>
      this.intake.preview(reporterId, source, { stock: stock === 'true', choice: tableChoiceOf(choice) }),
    ).then(explained);
  }

  @Endpoint('importReports')
  import({
    caller,
    query: { fileName, reporterId, stock, ...choice },
    body,
  }: Call<'importReports'>): Promise<ImportSummary> {
    return withSpooled(fileName, body, (source) =>
      this.intake.importFile(caller.username, reporterId, source, {
        stock: stock === 'true',
        choice: tableChoiceOf(choice),
      }),
    ).then(explained);
  }

  @Endpoint('submitReports')
  async submit({
    caller: { username },
    headers,
    body,
    response,
  }: Call<'submitReports'>): Promise<Submission> {
    const { answer, replayed } = await this.idempotency.once(
      { username, key: headers['idempotency-key'], body },
      async (tx) => {
        const { importId, ready, invalid, unchanged, known, reports } = await this.intake.submit(
          tx,
          username,
          body.reporterId,
          body.reports,
        );
        const rows = reports.map(({ outcome, id, uuid, problems }) => ({
          outcome,
          id,
          uuid,
          problems: problems.map(impersonal),
        }));
        return { importId, ready, invalid, unchanged, known, reports: rows };
      },
    );
    if (replayed) response.setHeader('Idempotent-Replayed', 'true');
    // Named only now, since an answer that release 0.1.0 stored lacks the names.
    const reports = answer.reports.map((row) => ({ ...row, problems: row.problems.map(withRequestField) }));
    return { ...answer, reports };
  }
}
