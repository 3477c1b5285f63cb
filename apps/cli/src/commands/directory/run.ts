import { describeEdition } from 'ibanwerk/accounts';
import { UsageError, fileSource } from 'ibanwerk/files';
import {
  EditionIntake,
  Editions,
  type BankChange,
  type EditionView,
  type ImportOptions,
  type Service,
} from '../../../../server/src/index.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { print, printJson, printNote, printWarning } from '../../terminal/output.js';

export type ImportFlags = ServiceOptions & ImportOptions;

export interface DiffFlags extends ServiceOptions {
  readonly against?: string;
}

const RECHECK =
  'To find the accounts that this affects: ibanwerk convert LIST --changed-only --blz-file EDITION';

export function add(file: string, flags: ImportFlags): Promise<void> {
  return withService(flags, async (service) => {
    const { id, known } = await service.get(EditionIntake).import(commandActor(), fileSource(file), flags);
    const edition = await service.get(Editions).detail(id);
    for (const { en } of edition.warnings) printWarning(en);
    if (known) printNote(`This file was imported before, as edition ${id}. Nothing was added.`);
    if (flags.json) return printJson({ ...edition, known });
    print(`Edition ${id} (${edition.state}): ${describeEdition(edition).en}, ${edition.banks} BLZ.`);
    if (!edition.comparison) return;
    print(counted(edition.comparison));
    printNote(RECHECK);
  });
}

export function list(options: ServiceOptions): Promise<void> {
  return withService(options, async (service) => {
    const editions = (await service.get(Editions).calendar()).listed();
    if (options.json) return printJson(editions);
    if (editions.length === 0) return print('No editions. Add one with "ibanwerk directory import FILE".');
    const lines = editions.map(({ id, state, knowledge, validFrom, validUntil, dates, banks, name }) => [
      id,
      state,
      knowledge,
      validFrom,
      validUntil,
      dates,
      banks,
      name,
    ]);
    print(columns([['edition', 'state', 'kind', 'from', 'until', 'dates', 'BLZ', 'file'], ...lines]));
  });
}

export function diff(id: string, flags: DiffFlags): Promise<void> {
  return withService(flags, async (service) => {
    if (flags.against) await requireEdition(service, flags.against);
    await requireEdition(service, id);
    const { comparison } = await service.get(Editions).detail(id, flags.against);
    if (!comparison) throw new UsageError(`There is no edition before ${id}. Name one with --against.`);
    const changes = await service.get(Editions).changes(id, comparison.against);
    if (flags.json) return printJson({ ...comparison, changes });
    print(counted(comparison));
    if (changes.length === 0) return;
    print(columns(changes.map(lineOf)));
    printNote(RECHECK);
  });
}

export function withdraw(id: string, options: ServiceOptions): Promise<void> {
  return withService(options, async (service) => {
    const { withdrawn } = await requireEdition(service, id);
    if (!withdrawn) await service.get(EditionIntake).withdraw(commandActor(), id);
    const { basis } = await service.get(Editions).inUse();
    if (options.json) printJson({ withdrawn: id, inUse: basis });
    else print(`Edition ${id} is withdrawn. In use: ${basis.description.en}.`);
  });
}

async function requireEdition(service: Service, id: string): Promise<{ withdrawn: boolean }> {
  const edition = (await service.get(Editions).calendar()).find(id);
  if (!edition) throw new UsageError(`There is no edition ${id}. See "ibanwerk directory list".`);
  return edition;
}

function counted({ against, added, removed, changed }: NonNullable<EditionView['comparison']>): string {
  return `Against edition ${against}: ${added} added, ${removed} removed, ${changed} changed.`;
}

function lineOf({ blz, kind, before, after, fields }: BankChange): string[] {
  const values = fields.map((field) => `${field}: ${before?.[field] ?? '-'} -> ${after?.[field] ?? '-'}`);
  return [String(blz), kind, (after ?? before)?.name ?? '', values.join(', ')];
}
