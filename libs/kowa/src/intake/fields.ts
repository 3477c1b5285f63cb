import type { CheckCode } from './catalogue.js';
import { fieldLabel, type RawReport, type ReportField } from './columns.js';
import { Refusal, reportProblem, type ReportProblem } from './problems.js';

/** The fields of one row, and the problems found in them so far. */
export class RowFields {
  readonly problems: ReportProblem[] = [];

  constructor(
    readonly raw: RawReport,
    readonly line: number | null,
  ) {}

  /** Null if the field is empty or its reader refuses it. */
  read<Value extends string | Date>(
    field: ReportField,
    reader: (text: string) => Value | Refusal | Refusal[],
  ): Value | null {
    const text = this.raw[field];
    if (text === '') return null;
    const result = reader(text);
    if (!(result instanceof Refusal) && !Array.isArray(result)) return result;
    for (const { code, detail } of Array.isArray(result) ? result : [result])
      this.refuse(field, code, detail);
    return null;
  }

  require(...fields: ReportField[]): void {
    for (const field of fields)
      if (this.raw[field] === '') this.refuse(field, 'missing-value', 'the value is missing');
  }

  refuse(field: ReportField, code: CheckCode, detail?: string): void {
    this.problems.push(reportProblem(code, { line: this.line, field: fieldLabel(field), detail }));
  }

  warn(field: ReportField, code: CheckCode, detail: string): void {
    this.problems.push(
      reportProblem(code, { line: this.line, field: fieldLabel(field), detail, severity: 'warning' }),
    );
  }
}
