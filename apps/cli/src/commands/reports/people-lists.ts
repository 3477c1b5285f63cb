import { UsageError } from 'ibanwerk/files';
import {
  AccountCheck,
  AuditTrail,
  ComingOfAge,
  NewIbans,
  ReportLookup,
  type OutdatedAccount,
  type Service,
} from '../../../../server/src/index.js';
import { chooseReporter } from '../../options/reporter.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { Exit, print, printJson, printNote } from '../../terminal/output.js';
import { finishAction } from './run.js';

export interface PeopleOptions extends ServiceOptions {
  readonly reporter?: string;
}

export interface Turning18Options extends PeopleOptions {
  readonly days: string;
}

export interface SendOptions extends PeopleOptions {
  readonly all?: boolean;
}

type ReadPage<Item> = (query: { reporterId?: string; cursor?: string; limit: number }) => Promise<{
  items: Item[];
  nextCursor: string | null;
}>;

const reporterOf = (service: Service, { reporter }: PeopleOptions): string | undefined =>
  reporter && chooseReporter(service.settings, reporter).id;

/** These lists show IdNr and IBAN in full, so the audit trail records them as exports. */
async function readList<Item>(
  service: Service,
  name: 'turning-18' | 'new-ibans',
  options: PeopleOptions,
  read: ReadPage<Item>,
): Promise<Item[]> {
  const reporterId = reporterOf(service, options);
  await service.get(AuditTrail).recordExport(commandActor(), name, { reporterId });
  const all: Item[] = [];
  let cursor: string | undefined;
  do {
    const page = await read({ reporterId, cursor, limit: 5000 });
    all.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return all;
}

export function listTurning18(options: Turning18Options): Promise<void> {
  const days = Number(options.days);
  if (days > 3660) throw new UsageError('--days can be at most 3660.');
  return withService(options, async (service) => {
    const children = await readList(service, 'turning-18', options, (query) =>
      service.get(ComingOfAge).list({ ...query, days }),
    );
    children.sort((a, b) => a.turns18On.localeCompare(b.turns18On));
    if (options.json) return printJson(children);
    if (children.length === 0) return print(`No child turns 18 within ${days} days.`);
    const lines = children.map((child) => [
      child.turns18On,
      child.id,
      child.idNr ?? '',
      child.kdOrdBegriff ?? '',
      child.iban ?? '',
    ]);
    print(columns([['turns 18', 'report', 'IdNr', 'reference', 'IBAN'], ...lines]));
  });
}

function lineOf({ id, idNr, kdOrdBegriff, iban, proposal }: OutdatedAccount): string[] {
  const { certain, code, cause } = proposal;
  const verdict = proposal.iban && (certain ? 'yes' : 'no');
  return [
    id,
    idNr ?? '',
    kdOrdBegriff ?? '',
    iban,
    proposal.iban ?? 'none',
    verdict ?? '',
    `${code}: ${cause.en}`,
  ];
}

export function listNewIbans(options: PeopleOptions): Promise<void> {
  return withService(options, async (service) => {
    await service.get(AccountCheck).run();
    const accounts = await readList(service, 'new-ibans', options, (query) =>
      service.get(NewIbans).list(query),
    );
    if (accounts.length > 0) process.exitCode = Exit.attention;
    if (options.json) return printJson(accounts);
    if (accounts.length === 0)
      return print('No accepted report has an IBAN that is known to be out of date.');
    print(
      columns([
        ['report', 'IdNr', 'reference', 'IBAN', 'new IBAN', 'certain', 'cause'],
        ...accounts.map(lineOf),
      ]),
    );
  });
}

export function sendNewIbans(names: readonly string[], options: SendOptions): Promise<void> {
  if (names.length > 0 === Boolean(options.all))
    throw new UsageError('Either name the reports, or give --all.');
  return withService(options, async (service) => {
    const ids = options.all ? undefined : await service.get(ReportLookup).idsOf(names);
    const [newIbans, reporterId] = [service.get(NewIbans), reporterOf(service, options)];
    const result = await newIbans.send(commandActor(), { ids, reporterId });
    finishAction('to be sent with the new IBAN', result, options);
    if (!options.all) return;
    if ((await newIbans.list({ reporterId, limit: 1 })).items.length > 0)
      printNote(
        'Some IBANs are still out of date, as --all takes only certain ones. See "ibanwerk reports new-ibans".',
      );
    else if (result.done === 0) printNote('No accepted report has an IBAN that is known to be out of date.');
  });
}
