import { Controller } from '@nestjs/common';
import { Disclosures } from '../../api/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../api/endpoint.js';
import { Database } from '../../database/database.js';
import { personOf } from './history.js';
import { searchPeople } from './search.js';

@Controller()
export class PeopleController {
  constructor(
    private readonly database: Database,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('searchPeople')
  search({ body }: Call<'searchPeople'>): Promise<Reply<'searchPeople'>> {
    return searchPeople(this.database.manager, body);
  }

  @Endpoint('getPerson')
  async open({ caller, params: { id } }: Call<'getPerson'>): Promise<Reply<'getPerson'>> {
    const person = await personOf(this.database.manager, id);
    const details = { reports: person.reports.map((report) => report.id) };
    await this.disclosures.record(caller, {
      action: 'person.opened',
      subject: { type: 'report', id },
      details,
    });
    return person;
  }
}
