import type { DeliveryState } from '../../../../server/src/contract/states.js';
import { DeliveryReview, type ActionResult, type DeliveryLine } from '../../../../server/src/index.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { Exit, print, printError, printJson } from '../../terminal/output.js';

export interface ListOptions extends ServiceOptions {
  readonly state?: DeliveryState;
  readonly limit: string;
}

export interface WithdrawOptions extends ServiceOptions {
  readonly reason: string;
}

function remarkOn({ waiting, cause, resentAt, codes }: DeliveryLine): string {
  if (waiting) {
    const held = waiting.contents.map(({ count, kind, origin }) => `${count} ${kind} (${origin})`);
    return `waits for release: ${held.join(', ')}; by ${waiting.authors.join(', ')}`;
  }
  const counts = Object.keys(codes)
    .sort()
    .map((code) => `${code}: ${codes[code]}`);
  return [cause, resentAt && 'resent', ...counts].filter(Boolean).join(', ');
}

export function list(options: ListOptions): Promise<void> {
  return withService(options, async (service) => {
    const deliveries = await service.get(DeliveryReview).list(options.state, Number(options.limit));
    if (options.json) return printJson(deliveries);
    if (deliveries.length === 0) return print('No such deliveries.');
    const lines = deliveries.map((delivery) => {
      const { id, reporterId, builtAt, state, reportCount } = delivery;
      return [
        id,
        reporterId,
        `${builtAt.toISOString().slice(0, 16)}Z`,
        state,
        reportCount,
        remarkOn(delivery),
      ];
    });
    print(columns([['delivery', 'Melder', 'built', 'state', 'reports', 'result'], ...lines]));
  });
}

export function release(id: string, options: ServiceOptions): Promise<void> {
  return decide(
    id,
    options,
    (review) => review.release(commandActor(), id),
    () => 'is released',
  );
}

export function countersign(id: string, options: ServiceOptions): Promise<void> {
  return decide(
    id,
    options,
    (review) => review.countersign(commandActor(), id),
    () => 'is countersigned, and waits for release by another person',
  );
}

export function withdraw(id: string, options: WithdrawOptions): Promise<void> {
  return decide(
    id,
    options,
    (review) => review.withdraw(commandActor(), id, options.reason),
    () => 'is withdrawn, and its reports wait for review',
  );
}

export function resend(id: string, options: ServiceOptions): Promise<void> {
  return decide(
    id,
    options,
    (review) => review.resend(commandActor(), id),
    ({ how, reports }) =>
      how === 'same-file'
        ? 'will be uploaded again unchanged'
        : `hands its unanswered reports (${reports}) to the next delivery`,
  );
}

function decide<Result>(
  id: string,
  options: ServiceOptions,
  decision: (review: DeliveryReview) => Promise<ActionResult<Result>>,
  describe: (result: Result) => string,
): Promise<void> {
  return withService(options, async (service) => {
    const outcome = await decision(service.get(DeliveryReview));
    if (options.json) printJson(outcome);
    else if (outcome.ok) print(`Delivery ${id} ${describe(outcome)}.`);
    else printError(`delivery ${id}: ${outcome.message}`);
    if (!outcome.ok) process.exitCode = Exit.refused;
  });
}
