import { describeReading, fileSource } from 'ibanwerk/files';
import { basename } from 'node:path';
import {
  ReportIntake,
  StockReview,
  needsAttention,
  type ImportSummary,
  type Progress,
  type Service,
} from '../../../../server/src/index.js';
import { chooseReporter } from '../../options/reporter.js';
import type { ServiceOptions } from '../../options/service-command.js';
import { tableChoice, type TableFlags } from '../../options/table-choice.js';
import { commandActor } from '../../runtime/actor.js';
import { withService } from '../../runtime/with-service.js';
import { columns } from '../../terminal/columns.js';
import { Exit, print, printJson, printProblems } from '../../terminal/output.js';
import { ProgressBar } from '../../terminal/progress-bar.js';

export interface ImportOptions extends ServiceOptions, TableFlags {
  readonly reporter?: string;
  readonly preview?: boolean;
  readonly stock?: boolean;
}

const LINES_ON_SCREEN = 50;

export function importFile(file: string, options: ImportOptions): Promise<void> {
  return withService(options, (service) => {
    const { id } = chooseReporter(service.settings, options.reporter);
    const intake = service.get(ReportIntake);
    const source = fileSource(file, basename(file));
    return runImport(service, file, options, (onProgress) => {
      const how = { stock: options.stock, choice: tableChoice(options), onProgress };
      return options.preview
        ? intake.preview(id, source, how)
        : intake.importFile(commandActor(), id, source, how);
    });
  });
}

/** Shows the progress of an import, and then its result. */
export async function runImport(
  service: Service,
  file: string,
  { json }: ServiceOptions,
  work: (onProgress: (progress: Progress) => void) => Promise<ImportSummary>,
): Promise<void> {
  const bar = new ProgressBar(0);
  const summary = await work(({ step, rows, percent }) =>
    bar.show(percent / 100, `${step}: ${rows} rows`),
  ).finally(() => bar.clear());
  if (needsAttention(summary)) process.exitCode = Exit.attention;
  if (json) return printJson(summary);
  printSummary(file, summary);
  const { importId, stock } = summary;
  if (stock?.held) printHeld(stock.heldId);
  else if (importId !== null && stock?.droppedOut) await printDropouts(service, importId, stock.droppedOut);
}

function printSummary(file: string, summary: ImportSummary): void {
  const { importId, rows, ready, invalid, unchanged, known, replaced, stock, problems, omittedProblems } =
    summary;
  const shown = problems.slice(0, LINES_ON_SCREEN);
  printProblems(file, shown, problems.length - shown.length + omittedProblems);
  if (summary.reading) print(`Read: ${describeReading(summary.reading).en}`);
  if (stock?.heldId) print('Held: nothing was imported. The import would give:');
  else print(importId === null ? 'Preview: nothing was stored.' : `Import ${importId}`);
  print(
    columns([
      ['rows', rows],
      ['ready to send', ready],
      ['invalid, for review', invalid],
      ['unchanged', unchanged],
      ['known from review', known],
      ...(replaced > 0 ? [['older reports in review settled', replaced]] : []),
      ...(stock ? [['people dropped out', stock.droppedOut]] : []),
    ]),
  );
}

function printHeld(id: string | null): void {
  const cause = 'The full export is empty or much smaller than the last one';
  if (id === null) return print(`${cause}, so it would wait for a reviewer.`);
  print(
    `${cause}. Use "ibanwerk reports stocks accept ${id}" if it is right, or "ibanwerk reports stocks discard ${id}".`,
  );
}

/** This output often ends up in a log, so it shows no IdNr or name. */
async function printDropouts(service: Service, importId: string, count: number): Promise<void> {
  const people = await service.get(StockReview).dropouts({ importId }, LINES_ON_SCREEN);
  print('\nThese people have dropped out. Their reports stay in force at the BZSt:');
  print(
    columns([
      ['report', 'reference'],
      ...people.map(({ reportId, kdOrdBegriff }) => [reportId, kdOrdBegriff ?? '']),
    ]),
  );
  if (count > people.length) print(`... and ${count - people.length} more`);
  print(
    `"ibanwerk reports dropouts list --import ${importId}" names them. A Familienkasse revokes their accounts with`,
  );
  print(`"ibanwerk reports dropouts leermeldung --import ${importId}" (AUFHE).`);
}
