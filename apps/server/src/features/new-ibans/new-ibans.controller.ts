import { Controller } from '@nestjs/common';
import { maskIban } from 'ibanwerk/accounts';
import type { NewIban, Page, Settlement } from '../../contract/index.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Query, type Reply } from '../../platform/http/endpoint.js';
import { mapPage } from '../../platform/http/paging.js';
import type { Column } from '../../platform/http/table-file.js';
import { PERSON_EXPORT, maskedPerson, settlementOf } from '../reports/index.js';
import { NewIbans } from './new-ibans.service.js';

const COLUMNS: Column<NewIban>[] = [
  ...PERSON_EXPORT,
  ['BLZ', 'BLZ', (item) => item.blz],
  ['Neue IBAN', 'New IBAN', (item) => item.newIban],
  ['Neue BLZ', 'New BLZ', (item) => item.newBlz],
  ['Gesichert', 'Certain', (item) => item.certain],
  ['Code', 'Code', (item) => item.code],
  ['Ursache', 'Cause', (item) => item.cause],
];

const blzOf = (iban: string): string => iban.slice(4, 12);

@Controller()
export class NewIbansController {
  constructor(
    private readonly newIbans: NewIbans,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listNewIbans')
  list({ query }: Call<'listNewIbans'>): Promise<Reply<'listNewIbans'>> {
    return this.read(query);
  }

  @Endpoint('exportNewIbans')
  export(call: Call<'exportNewIbans'>): Promise<Reply<'exportNewIbans'>> {
    return this.disclosures.list(call, 'new-ibans', COLUMNS, (query) => this.read(query));
  }

  @Endpoint('sendNewIbans')
  async send({ caller, body }: Call<'sendNewIbans'>): Promise<Settlement> {
    return settlementOf(await this.newIbans.send(caller.username, { ...body, scope: caller.scope }));
  }

  private async read(query: Query<'listNewIbans'>): Promise<Page<NewIban>> {
    return mapPage(await this.newIbans.list(query), ({ proposal, basis, ...person }) => ({
      ...maskedPerson(person),
      blz: blzOf(person.iban),
      newIban: proposal.iban && maskIban(proposal.iban),
      newBlz: proposal.iban && blzOf(proposal.iban),
      certain: proposal.certain,
      code: proposal.code,
      cause: proposal.cause,
      basis,
    }));
  }
}
