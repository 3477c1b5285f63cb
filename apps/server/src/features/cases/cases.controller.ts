import { Controller } from '@nestjs/common';
import type { CaseType } from '../../contract/index.js';
import type { Caller } from '../../platform/http/caller.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { Cases } from './cases.service.js';

@Controller()
export class CasesController {
  constructor(
    private readonly cases: Cases,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('getReportCase')
  ofReport({ caller, params }: Call<'getReportCase'>): Promise<Reply<'getReportCase'>> {
    return this.open(caller, 'report', params.id);
  }

  @Endpoint('getFindingCase')
  ofFinding({ caller, params }: Call<'getFindingCase'>): Promise<Reply<'getFindingCase'>> {
    return this.open(caller, 'finding', params.id);
  }

  @Endpoint('countCases')
  async count({ caller }: Call<'countCases'>): Promise<Reply<'countCases'>> {
    return {
      report: await this.cases.count('report', caller),
      finding: await this.cases.count('finding', caller),
    };
  }

  @Endpoint('updateCases')
  update({ caller, body }: Call<'updateCases'>): Promise<Reply<'updateCases'>> {
    return this.cases.update(caller, body);
  }

  @Endpoint('listAssignees')
  async assignees({ caller, query }: Call<'listAssignees'>): Promise<Reply<'listAssignees'>> {
    return { items: await this.cases.assignees(caller, query) };
  }

  /** Only the notes are personal data, so a case without any is opened without an audit entry. */
  private async open(caller: Caller, type: CaseType, id: string): Promise<Reply<'getReportCase'>> {
    const opened = await this.cases.read(type, id);
    const count = opened.notes.length;
    if (count > 0)
      await this.disclosures.record(caller, {
        action: 'case.opened',
        subject: { type, id },
        details: { count },
      });
    return opened;
  }
}
