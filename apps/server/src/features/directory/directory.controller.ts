import { Controller } from '@nestjs/common';
import {
  BANK_CHANGE_NAMES,
  BANK_FIELD_NAMES,
  EDITION_DATES_NAMES,
  EDITION_SCOPE_NAMES,
  EDITION_STATE_NAMES,
  type Bank,
  type BankChange,
  type Page,
  type Paging,
} from '../../contract/index.js';
import { actorCell, cellText, named, type Coded } from '../../platform/http/columns.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { withSpooled } from '../../platform/http/spool.js';
import type { Column } from '../../platform/http/table-file.js';
import { EditionIntake } from './edition-intake.service.js';
import { Editions, type EditionView } from './editions.service.js';

type Listed = Reply<'listEditions'>['items'][number];

const EDITION_COLUMNS: Column<Listed>[] = [
  ['Nr.', 'No.', (edition) => edition.id],
  ['Datei', 'File', (edition) => edition.name],
  ['Art', 'Kind', (edition) => named(EDITION_SCOPE_NAMES, edition.knowledge)],
  ['Bankleitzahlen', 'BLZ', (edition) => edition.banks],
  ['Gültig ab', 'Valid from', (edition) => edition.validFrom],
  ['Gültig bis', 'Valid until', (edition) => edition.validUntil],
  ['Herkunft der Gültigkeit', 'Source of the dates', (edition) => named(EDITION_DATES_NAMES, edition.dates)],
  ['Status', 'State', (edition) => named(EDITION_STATE_NAMES, edition.state)],
  ['Importiert', 'Imported', (edition) => edition.importedAt],
  ['Importiert von', 'Imported by', (edition) => actorCell(edition.importedBy)],
  ['SHA-256', 'SHA-256', (edition) => edition.sha256],
];

const valuesOf = (bank: Bank | null, { fields }: BankChange): Coded => ({
  code: fields.map((field) => `${field}: ${bank?.[field] ?? '-'}`).join('; '),
  de: fields
    .map((field) => `${BANK_FIELD_NAMES[field][0]}: ${cellText(bank?.[field] ?? '-', 'de')}`)
    .join('; '),
});

const CHANGE_COLUMNS: Column<BankChange>[] = [
  ['BLZ', 'BLZ', (change) => String(change.blz)],
  ['Institut', 'Bank', (change) => (change.after ?? change.before)?.name ?? ''],
  ['Änderung', 'Change', (change) => named(BANK_CHANGE_NAMES, change.kind)],
  ['Vorher', 'Before', (change) => valuesOf(change.before, change)],
  ['Nachher', 'After', (change) => valuesOf(change.after, change)],
];

/** A page of a list that is in memory. The cursor is the key of the last item. */
function pageOf<Item>(
  all: Item[],
  keyOf: (item: Item) => string,
  { cursor, limit, total }: Paging,
): Page<Item> {
  const start = all.findIndex((item) => keyOf(item) === cursor) + 1;
  const items = all.slice(start, start + limit);
  const last = items.at(-1);
  return {
    items,
    nextCursor: last && start + limit < all.length ? keyOf(last) : null,
    total: total && all.length,
  };
}

const blzOf = ({ blz }: BankChange): string => String(blz);

@Controller()
export class DirectoryController {
  constructor(
    private readonly editions: Editions,
    private readonly intake: EditionIntake,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listEditions')
  list({ query }: Call<'listEditions'>): Promise<Page<Listed>> {
    return this.readEditions(query);
  }

  @Endpoint('exportEditions')
  export(call: Call<'exportEditions'>): Promise<Reply<'exportEditions'>> {
    return this.disclosures.list(call, 'editions', EDITION_COLUMNS, (query) => this.readEditions(query));
  }

  @Endpoint('importEdition')
  async import({ caller, query, body }: Call<'importEdition'>): Promise<Reply<'importEdition'>> {
    const options = { ...query, allowSmaller: query.allowSmaller === 'true' };
    const { id, known } = await withSpooled(query.fileName, body, (file) =>
      this.intake.import(caller.username, file, options),
    );
    return { ...(await this.editions.detail(id)), known };
  }

  @Endpoint('getEdition')
  open({ params, query }: Call<'getEdition'>): Promise<EditionView> {
    return this.editions.detail(params.id, query.against);
  }

  @Endpoint('listEditionChanges')
  async changes(call: Call<'listEditionChanges'>): Promise<Page<BankChange>> {
    return pageOf(await this.readChanges(call), blzOf, call.query);
  }

  @Endpoint('exportEditionChanges')
  async exportChanges(call: Call<'exportEditionChanges'>): Promise<Reply<'exportEditionChanges'>> {
    const changes = await this.readChanges(call);
    return this.disclosures.list(call, `edition-${call.params.id}`, CHANGE_COLUMNS, (query) =>
      Promise.resolve(pageOf(changes, blzOf, query)),
    );
  }

  @Endpoint('withdrawEdition')
  async withdraw({ caller, params: { id } }: Call<'withdrawEdition'>): Promise<EditionView> {
    await this.intake.withdraw(caller.username, id);
    return this.editions.detail(id);
  }

  private async readEditions(paging: Paging): Promise<Page<Listed>> {
    return pageOf((await this.editions.calendar()).listed(), ({ id }) => id, paging);
  }

  private async readChanges({
    params,
    query,
  }: Call<'listEditionChanges' | 'exportEditionChanges'>): Promise<BankChange[]> {
    const changes = await this.editions.changes(params.id, query.against);
    return changes.filter(({ kind }) => kind === (query.kind ?? kind));
  }
}
