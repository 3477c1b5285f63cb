import { UsageError } from 'ibanwerk/files';
import { REPORT_FIELDS, fieldLabel, type RawReport } from 'ibanwerk/kowa';
import {
  explainReport,
  ReportLookup,
  ReportReview,
  type BulkResult,
  type ReportLine,
  type Selection,
} from '../../../../server/src/index.js';
import type { FilterOptions, ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { Exit, print, printError, printJson, printNote } from '../../terminal/output.js';

export interface ActionOptions extends ServiceOptions, FilterOptions {
  readonly reason?: string;
}

export interface ReasonOptions extends ActionOptions {
  readonly reason: string;
}

export interface ListOptions extends ServiceOptions, FilterOptions {
  readonly reference?: string;
  readonly idnr?: string;
  readonly limit: string;
}

const PROBLEMS_ON_SCREEN = 50;

function filterOf({ state, reporter, import: importId, delivery, code, fault }: FilterOptions): Selection {
  return { state, reporterId: reporter, importId, deliveryId: delivery, returnCode: code, fault };
}

function meaningOf(report: ReportLine): string {
  const explanation = explainReport(report);
  return explanation ? `${explanation.code}: ${explanation.cause.en}` : '';
}

export function list(options: ListOptions): Promise<void> {
  return withService(options, async (service) => {
    const search = {
      ...filterOf(options),
      idNr: options.idnr?.replace(/\s/g, ''),
      reference: options.reference,
    };
    const reports = await service.get(ReportLookup).list(search, Number(options.limit));
    if (options.json) return printJson(reports);
    if (reports.length === 0) return print('No such reports.');
    const lines = reports.map((report) => {
      const { id, meldUuid, kind, state, importId, line, kdOrdBegriff } = report;
      return [id, meldUuid, kind, state, importId, line ?? '', kdOrdBegriff ?? '', meaningOf(report)];
    });
    print(
      columns([['report', 'MeldUUID', 'kind', 'state', 'import', 'line', 'reference', 'result'], ...lines]),
    );
  });
}

function changesOf(assignments: readonly string[]): Partial<RawReport> {
  const changes = assignments.map((assignment) => {
    const [, name = '', value = ''] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
    const field = REPORT_FIELDS.find((known) => fieldLabel(known).toLowerCase() === name.toLowerCase());
    if (field) return [field, value] as const;
    throw new UsageError(
      `"${assignment}" is not FIELD=VALUE. The fields are ${REPORT_FIELDS.map(fieldLabel).join(', ')}.`,
    );
  });
  return Object.fromEntries(changes);
}

export function correct(name: string, assignments: readonly string[], options: ActionOptions): Promise<void> {
  const fields = changesOf(assignments);
  return act('corrected', [name], options, (review, { ids = [] }) =>
    review.correct(
      commandActor(),
      ids.map((id) => ({ id, fields })),
      options.reason,
    ),
  );
}

export function resend(names: readonly string[], options: ActionOptions): Promise<void> {
  return act('to be sent again', names, options, (review, selection) =>
    review.resend(commandActor(), selection, options.reason),
  );
}

export function cancel(names: readonly string[], options: ReasonOptions): Promise<void> {
  return act('to be cancelled', names, options, (review, selection) =>
    review.cancel(commandActor(), selection, options.reason),
  );
}

export function dismiss(names: readonly string[], options: ReasonOptions): Promise<void> {
  return act('dismissed', names, options, (review, selection) =>
    review.dismiss(commandActor(), selection, options.reason),
  );
}

function act(
  done: string,
  names: readonly string[],
  options: ActionOptions,
  action: (review: ReportReview, selection: Selection) => Promise<BulkResult>,
): Promise<void> {
  const filter = filterOf(options);
  if (names.length === 0 && Object.values(filter).every((value) => value === undefined))
    throw new UsageError('Name the reports, or choose them with an option such as --import.');
  return withService(options, async (service) => {
    const ids = names.length > 0 ? await service.get(ReportLookup).idsOf(names) : undefined;
    const result = await action(service.get(ReportReview), { ...filter, ids });
    finishAction(done, result, options);
  });
}

/** Prints what a reviewer's step did, and sets the exit status. */
export function finishAction(done: string, result: BulkResult, options: ServiceOptions): void {
  if (options.json) printJson(result);
  else printResult(done, result);
  if (result.done === 0) process.exitCode = Exit.refused;
  else if (result.refusedCount > 0) process.exitCode = Exit.attention;
}

function printResult(verb: string, { done, successors, unchanged, refused, refusedCount }: BulkResult): void {
  const shown = refused.slice(0, PROBLEMS_ON_SCREEN);
  for (const { id, message } of shown) printError(`report ${id}: ${message}`);
  if (refusedCount > shown.length) printNote(`... and ${refusedCount - shown.length} more were refused`);
  const [only] = successors;
  if (unchanged && only)
    print(`No value was changed. Report ${only.id} is to be sent again: see report ${only.successorId}.`);
  else if (done === 1 && only) print(`Report ${only.id} is ${verb}: see report ${only.successorId}.`);
  else print(`${done} ${done === 1 ? 'report is' : 'reports are'} ${verb}.`);
}
