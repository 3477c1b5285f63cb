import { describeReading } from 'ibanwerk/files';
import type { ConversionState } from '../../../../server/src/contract/states.js';
import {
  ConversionLookup,
  RefusalError,
  ReplyIntake,
  Runner,
  localTime,
  type ConversionDetailView,
  type Service,
} from '../../../../server/src/index.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { causeOf, sourceOf } from '../../terminal/conversion-text.js';
import { Exit, print, printError, printJson, printNote } from '../../terminal/output.js';
import { printFirstProblems } from '../../terminal/results.js';

export interface ListOptions extends ServiceOptions {
  readonly state?: ConversionState;
  readonly customer?: string;
  readonly limit: string;
}

const HEADER = ['conversion', 'received', 'file', 'state', 'records', 'to review', 'refused', 'next step'];

export function list(options: ListOptions): Promise<void> {
  return withService(options, async (service) => {
    const { state, customer } = options;
    const { conversions, more } = await service
      .get(ConversionLookup)
      .list({ state, customer, limit: Number(options.limit) });
    if (more) printNote('There are more. Raise --limit to see them.');
    if (options.json) return printJson(conversions.map(withNextStep));
    if (conversions.length === 0) return print('No such conversions.');
    const lines = conversions.map((conversion) => {
      const { id, receivedAt, state, records, doubtful, refused } = conversion;
      return [
        id,
        localTime(new Date(receivedAt)),
        sourceOf(conversion),
        state,
        records,
        doubtful,
        refused,
        nextStep(conversion) ?? '',
      ];
    });
    print(columns([HEADER, ...lines]));
  });
}

export function show(id: string, options: ServiceOptions): Promise<void> {
  return showAfter(id, options);
}

export function unchanged(id: string, blz: string, options: ServiceOptions): Promise<void> {
  return showAfter(id, options, (service) =>
    service.get(ReplyIntake).recordUnchanged(commandActor(), id, blz),
  );
}

export function close(id: string, options: ServiceOptions): Promise<void> {
  return showAfter(id, options, (service) => service.get(ReplyIntake).close(commandActor(), id));
}

/** Without `serve`, nobody else would make the answer that an action has made due, so its job runs here. */
function showAfter(
  id: string,
  options: ServiceOptions,
  action?: (service: Service) => Promise<void>,
): Promise<void> {
  return withService(options, async (service) => {
    try {
      if (action) {
        await action(service);
        const { steps } = await service.get(Runner).runToEnd('collect-replies');
        for (const step of steps) if (step.error) printError(`${step.worker} ${step.id}: ${step.error}`);
        if (steps.some(({ error }) => error)) process.exitCode = Exit.attention;
      }
      const conversion = await service.get(ConversionLookup).detail(id);
      if (options.json) printJson(withNextStep(conversion));
      else printDetail(conversion);
    } catch (error) {
      if (!(error instanceof RefusalError)) throw error;
      const cause =
        error.code === 'not-found'
          ? 'there is no such conversion'
          : 'the conversion is not waiting for another bank';
      printError(`conversion ${id}: ${error.particulars.detail ?? cause}`);
      process.exitCode = Exit.refused;
    }
  });
}

function printDetail(conversion: ConversionDetailView): void {
  const { id, state, records, reading, basis, codes, changed, files } = conversion;
  if (state !== 'refused') printFirstProblems(sourceOf(conversion), conversion);
  print(`Conversion ${id}: ${sourceOf(conversion)}, ${state}`);
  const rows = [
    ['Records', records],
    ['Read', reading && describeReading(reading).en],
    ['Knowledge', basis?.description.en],
    ...codes.map(({ code, count, meaning }) => [`Code ${code}`, `${count}  ${meaning.en}`]),
    ['Changed', changed],
    ...files.map(({ name }, at) => [at === 0 ? 'Files' : '', name]),
    ['Next step', nextStep(conversion)],
  ];
  print(
    columns(
      rows.flatMap(([name, value]) => (value === null || value === undefined ? [] : [[name ?? '', value]])),
      '  ',
    ),
  );
}

const withNextStep = (conversion: ConversionDetailView): object => ({
  ...conversion,
  nextStep: nextStep(conversion),
});

function nextStep(conversion: ConversionDetailView): string | null {
  const { id, state, repeats, forwarding, doubtful, refused } = conversion;
  if (state === 'received')
    return 'Wait for the job "convert". If nothing happens, run "ibanwerk doctor" to find the cause.';
  if (state === 'refused') return `Ask for a corrected file; ${causeOf(conversion) ?? 'the cause is erased'}`;
  if (state === 'waiting' && forwarding) {
    const owing = forwarding.banks.filter(({ open }) => open > 0).map(({ blz, open }) => `${blz} (${open})`);
    const deadline = localTime(new Date(forwarding.deadline));
    return `Wait until ${deadline} for BLZ ${owing.join(', ')}, or end the wait: ibanwerk conversions close ${repeats ?? id}`;
  }
  if (doubtful > 0) return 'Check the doubtful IBANs with the customer; the review UI lists them.';
  return refused > 0 ? 'The customer has to fix the refused records.' : null;
}
