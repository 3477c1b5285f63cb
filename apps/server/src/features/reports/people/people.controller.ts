import { Controller, Inject } from '@nestjs/common';
import { Database } from '../../../platform/database/database.js';
import { Disclosures } from '../../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../../platform/http/endpoint.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { searchPeople } from './people.queries.js';
import { personOf } from './timeline.js';

@Controller()
export class PeopleController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('searchPeople')
  search({ body }: Call<'searchPeople'>): Promise<Reply<'searchPeople'>> {
    return searchPeople(this.database.manager, body, this.settings.reporters);
  }

  @Endpoint('getPerson')
  async open({ caller, params: { id } }: Call<'getPerson'>): Promise<Reply<'getPerson'>> {
    const person = await personOf(this.database.manager, id, this.settings.reporters);
    const details = { reports: person.reports.map((report) => report.id) };
    await this.disclosures.record(caller, {
      action: 'person.opened',
      subject: { type: 'report', id },
      details,
    });
    return person;
  }
}
