import { once } from 'node:events';
import type { Entry, Inspection } from '../../../../server/src/standalone/inspect-file.js';
import { print } from '../../terminal/output.js';
import { ENTRY_HEADING, formatEntry, formatFinding, formatReport } from './text.js';

/** Prints the payments as they are read, and the rest when it is known. Nothing piles up in memory. */
export interface Printer {
  entries(entries: readonly Entry[]): Promise<void>;
  finish(inspection: Inspection): Promise<void>;
}

/** Waits for a slow reader. One that has gone away is no failure. */
async function drained(): Promise<void> {
  if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain').catch(() => undefined);
}

export class TextPrinter implements Printer {
  private listed = false;

  constructor(private readonly file: string) {}

  async entries(entries: readonly Entry[]): Promise<void> {
    if (entries.length === 0) return;
    if (!this.listed) print(ENTRY_HEADING);
    this.listed = true;
    print(entries.map(formatEntry).join('\n'));
    await drained();
  }

  async finish(inspection: Inspection): Promise<void> {
    const { report } = inspection;
    print(
      `${this.listed ? '\n' : ''}${formatReport(this.file, report)}${report.problems.length > 0 ? '\n' : ''}`,
    );
    let left = report.problems.length + report.omittedProblems;
    for await (const problems of inspection.allProblems()) {
      if (problems.length > 0) print(problems.map((found) => formatFinding(this.file, found)).join('\n'));
      left -= problems.length;
      await drained();
    }
    if (left > 0) print(`... and ${left} more problems`);
  }
}

/** One JSON object, with each payment and each problem on a line of its own. */
export class JsonPrinter implements Printer {
  /** What comes before the next element of the open list. Nothing is printed for a file that is refused. */
  private lead = '{\n  "payments": [';

  constructor(private readonly withPayments: boolean) {}

  async entries(elements: readonly unknown[]): Promise<void> {
    if (elements.length === 0) return;
    process.stdout.write(
      `${this.lead}\n    ${elements.map((element) => JSON.stringify(element)).join(',\n    ')}`,
    );
    this.lead = ',';
    await drained();
  }

  async finish(inspection: Inspection): Promise<void> {
    const { problems, omittedProblems, ...summary } = inspection.report;
    const opening = this.withPayments ? `${this.closedList()},` : '{';
    this.lead = `${opening}${JSON.stringify(summary, null, 2).slice(1, -2)},\n  "problems": [`;
    let left = problems.length + omittedProblems;
    for await (const found of inspection.allProblems()) {
      await this.entries(found);
      left -= found.length;
    }
    process.stdout.write(`${this.closedList()},\n  "omittedProblems": ${left}\n}\n`);
  }

  private closedList(): string {
    return this.lead === ',' ? '\n  ]' : `${this.lead}]`;
  }
}
