import { UsageError } from 'ibanwerk/files';
import {
  RefusalError,
  ReportLookup,
  StockReview,
  localTime,
  type BulkResult,
  type DropoutSelection,
} from '../../../../server/src/index.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { Exit, print, printError, printJson, printNote } from '../../terminal/output.js';
import { counted } from '../../terminal/results.js';
import { runImport } from './import.js';

export interface DropoutOptions extends ServiceOptions {
  readonly reporter?: string;
  readonly import?: string;
}

const REFUSALS_ON_SCREEN = 50;

export function listHeld(options: ServiceOptions): Promise<void> {
  return withService(options, async (service) => {
    const stocks = await service.get(StockReview).heldStocks();
    if (options.json) return printJson(stocks);
    if (stocks.length === 0) return print('No full export is waiting.');
    const lines = stocks.map(({ id, reporterId, fileName, receivedAt, rows, droppedOut }) => [
      id,
      reporterId,
      localTime(receivedAt),
      rows,
      droppedOut,
      fileName,
    ]);
    print(columns([['stock', 'reporter', 'received', 'rows', 'people missing', 'file'], ...lines]));
  });
}

export function accept(id: string, options: ServiceOptions): Promise<void> {
  return withService(options, (service) =>
    runImport(service, `stock ${id}`, options, (onProgress) =>
      service.get(StockReview).accept(commandActor(), id, onProgress),
    ),
  ).catch(tellRefusal);
}

export function discard(id: string, options: ServiceOptions): Promise<void> {
  return withService(options, async (service) => {
    await service.get(StockReview).discard(commandActor(), id);
    if (options.json) printJson({ discarded: id });
    else print(`Full export ${id} is discarded. Nothing in it was imported.`);
  }).catch(tellRefusal);
}

function tellRefusal(error: unknown): void {
  if (!(error instanceof RefusalError)) throw error;
  printError(error.message);
  process.exitCode = Exit.refused;
}

export function listDropouts(options: DropoutOptions & { readonly limit: string }): Promise<void> {
  return withService(options, async (service) => {
    const limit = Number(options.limit);
    const found = await service
      .get(StockReview)
      .dropouts({ reporterId: options.reporter, importId: options.import }, limit + 1);
    const people = found.slice(0, limit);
    if (found.length > limit) printNote(`There are more than these ${limit}. Raise --limit to see all.`);
    if (options.json) return printJson(people);
    if (people.length === 0) return print('Nobody has dropped out.');
    const lines = people.map((one) => [
      one.reportId,
      one.reporterId,
      one.importId,
      one.idNr,
      one.birthDate,
      one.lastName,
      one.firstName ?? '',
      one.kdOrdBegriff ?? '',
    ]);
    print(
      columns([
        ['report', 'reporter', 'import', 'IdNr', 'GebDt', 'Nachname', 'Vorname', 'reference'],
        ...lines,
      ]),
    );
  });
}

export function makeLeermeldungen(names: readonly string[], options: DropoutOptions): Promise<void> {
  return settle(names, options, 'to be revoked by a Leermeldung AUFHE', (review, selection) =>
    review.makeLeermeldungen(commandActor(), selection),
  );
}

export function dismiss(names: readonly string[], options: DropoutOptions): Promise<void> {
  return settle(names, options, 'taken off the list, and left in force', (review, selection) =>
    review.dismiss(commandActor(), selection),
  );
}

function settle(
  names: readonly string[],
  options: DropoutOptions,
  outcome: string,
  action: (review: StockReview, selection: DropoutSelection) => Promise<BulkResult>,
): Promise<void> {
  const { reporter: reporterId, import: importId } = options;
  if (names.length === 0 && !reporterId && !importId)
    throw new UsageError('Name the reports, or choose them with --import or --reporter.');
  return withService(options, async (service) => {
    const ids = names.length > 0 ? await service.get(ReportLookup).idsOf(names) : undefined;
    const result = await action(service.get(StockReview), { ids, reporterId, importId });
    if (result.done === 0) process.exitCode = Exit.refused;
    else if (result.refusedCount > 0) process.exitCode = Exit.attention;
    if (options.json) return printJson(result);
    const shown = result.refused.slice(0, REFUSALS_ON_SCREEN);
    for (const { id, message } of shown) printError(`report ${id}: ${message}`);
    if (result.refusedCount > shown.length)
      printNote(`... and ${result.refusedCount - shown.length} more were refused`);
    print(`${counted(result.done, 'report')} ${outcome}.`);
  });
}
