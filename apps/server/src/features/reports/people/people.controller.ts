import { Controller, Inject } from '@nestjs/common';
import type { ChildTurning18, Page } from '../../../contract/index.js';
import { Clock } from '../../../platform/clock.js';
import { Database } from '../../../platform/database/database.js';
import { Disclosures } from '../../../platform/http/disclosures.js';
import { Endpoint, type Call, type Query, type Reply } from '../../../platform/http/endpoint.js';
import { mapPage } from '../../../platform/http/paging.js';
import type { Column } from '../../../platform/http/table-file.js';
import { SETTINGS, type Settings } from '../../../settings/settings.js';
import { ComingOfAge } from './coming-of-age.service.js';
import { searchPeople } from './people.queries.js';
import { personOf } from './person.queries.js';
import { PERSON_EXPORT, maskedPerson } from './reported-person.js';

const TURNING_18: Column<ChildTurning18>[] = [
  ...PERSON_EXPORT,
  ['Wird 18 am', 'Turns 18 on', (child) => child.turns18On],
];

@Controller()
export class PeopleController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly comingOfAge: ComingOfAge,
    private readonly disclosures: Disclosures,
    private readonly clock: Clock,
  ) {}

  @Endpoint('searchPeople')
  search({ caller, body }: Call<'searchPeople'>): Promise<Reply<'searchPeople'>> {
    return searchPeople(this.database.manager, body, this.settings.reporters, caller.scope);
  }

  @Endpoint('listTurning18')
  turning18({ query }: Call<'listTurning18'>): Promise<Reply<'listTurning18'>> {
    return this.readTurning18(query);
  }

  @Endpoint('exportTurning18')
  exportTurning18(call: Call<'exportTurning18'>): Promise<Reply<'exportTurning18'>> {
    return this.disclosures.list(call, 'turning-18', TURNING_18, (query) => this.readTurning18(query));
  }

  @Endpoint('getPerson')
  async open({ caller, params: { id } }: Call<'getPerson'>): Promise<Reply<'getPerson'>> {
    const person = await personOf(this.database.manager, id, this.settings.reporters, caller.scope);
    const details = { reports: person.reports.map((report) => report.id) };
    await this.disclosures.record(caller, {
      action: 'person.opened',
      subject: { type: 'report', id },
      details,
    });
    return { ...person, asOf: this.clock.now() };
  }

  private async readTurning18(query: Query<'listTurning18'>): Promise<Page<ChildTurning18>> {
    return mapPage(await this.comingOfAge.list(query), maskedPerson);
  }
}
