import { Controller } from '@nestjs/common';
import { FINDING_STATE_NAMES, SEVERITY_NAMES, nameSubject, type Settlement } from '../../contract/index.js';
import { Database } from '../../platform/database/database.js';
import { Findings } from '../../platform/findings/findings.js';
import { actorCell, detailsCell, named } from '../../platform/http/columns.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import type { Column } from '../../platform/http/table-file.js';
import { found } from '../../platform/refusal.js';
import { CASE_EXPORT, Cases } from '../cases/index.js';
import { unlessAllRefused } from '../reports/index.js';
import { findingRow, listFindings, readFinding, whoSettled, type FindingView } from './findings.queries.js';

const COLUMNS: Column<FindingView>[] = [
  ['Nr.', 'No.', (finding) => finding.id],
  ['Art', 'Kind', ({ kind, explanation }) => ({ code: kind, de: explanation.cause.de })],
  ['Schwere', 'Severity', (finding) => named(SEVERITY_NAMES, finding.severity)],
  ['Status', 'State', (finding) => named(FINDING_STATE_NAMES, finding.state)],
  [
    'Betrifft',
    'Subject',
    ({ subjectType: type, subjectId: id }) => ({ code: `${type} ${id}`, de: nameSubject(type, id).de }),
  ],
  ['Ursache', 'Cause', (finding) => finding.explanation.cause],
  ['Nächster Schritt', 'Next step', (finding) => finding.explanation.nextStep],
  ['Angaben', 'Particulars', (finding) => detailsCell(finding.parameters)],
  ['Seit', 'Raised', (finding) => finding.raisedAt],
  ['Erledigt', 'Settled', (finding) => finding.settledAt],
  ['Erledigt von', 'Settled by', (finding) => actorCell(finding.settledBy)],
  ['Begründung', 'Reason', (finding) => finding.note],
];

@Controller()
export class FindingsController {
  constructor(
    private readonly database: Database,
    private readonly findings: Findings,
    private readonly cases: Cases,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listFindings')
  list({ caller, query }: Pick<Call<'listFindings'>, 'caller' | 'query'>): Promise<Reply<'listFindings'>> {
    return this.cases.list('finding', caller, query, (page, cases) =>
      listFindings(this.database.manager, page, cases),
    );
  }

  @Endpoint('exportFindings')
  export(call: Call<'exportFindings'>): Promise<Reply<'exportFindings'>> {
    return this.disclosures.list(call, 'findings', [...COLUMNS, ...CASE_EXPORT], (query) =>
      this.list({ caller: call.caller, query }),
    );
  }

  @Endpoint('getFinding')
  open({ caller, params }: Call<'getFinding'>): Promise<Reply<'getFinding'>> {
    return readFinding(this.database.manager, params.id, caller.scope);
  }

  @Endpoint('downloadFindingFile')
  async download({
    caller,
    params: { id },
  }: Call<'downloadFindingFile'>): Promise<Reply<'downloadFindingFile'>> {
    const { fileId } = await findingRow(this.database.manager, id);
    return this.disclosures.file(caller, { type: 'finding', id }, found(fileId));
  }

  @Endpoint('dismissFindings')
  dismiss({ caller, body: { ids, reason } }: Call<'dismissFindings'>): Promise<Settlement> {
    return this.database.transaction(async (tx) => {
      const own = [...(await whoSettled(tx, ids, caller.scope)).keys()];
      const settled = await this.findings.dismiss(tx, own, { actor: caller.username, note: reason });
      const settlers = await whoSettled(tx, own, caller.scope);
      const left = [...new Set(ids)].filter((id) => !settled.some((finding) => finding.id === id));
      const refused = left.map((id): Settlement['refused'][number] => {
        const by = settlers.get(id);
        return {
          id,
          code: by ? 'already-settled' : 'not-found',
          detail: by ? `${by} has settled finding ${id}` : `there is no finding ${id}`,
          de: by ? `${by} hat Befund ${id} schon erledigt.` : `Befund ${id} gibt es nicht.`,
          problems: [],
        };
      });
      return unlessAllRefused({
        done: settled.length,
        successors: [],
        refusedCount: refused.length,
        refused,
      });
    });
  }
}
