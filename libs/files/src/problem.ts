export type Severity = 'error' | 'warning' | 'info';

/** Something wrong or doubtful in a file. The message may quote the file, so it never goes into a log. */
export interface Problem {
  readonly severity: Severity;
  /** Stable and machine-readable, in kebab case. */
  readonly code: string;
  /** Line, row or record, from 1; null where the whole file is meant. */
  readonly line: number | null;
  readonly field: string | null;
  readonly message: string;
}

export interface Place {
  readonly line?: number | null;
  readonly field?: string | null;
}

export function problem(severity: Severity, code: string, message: string, place: Place = {}): Problem {
  return { severity, code, line: place.line ?? null, field: place.field ?? null, message };
}

/** `accounts.csv, line 7, BLZ: cause` */
export function formatProblem(file: string, { line, field, message }: Problem): string {
  const place = [file, line === null ? null : `line ${line}`, field].filter((part) => part !== null);
  return `${place.join(', ')}: ${message}`;
}

/** A file is refused as a whole. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  readonly problem: Problem;

  constructor(
    readonly file: string,
    code: string,
    message: string,
    place?: Place,
  ) {
    const cause = problem('error', code, message, place);
    super(formatProblem(file, cause));
    this.problem = cause;
  }
}

/** The call or the settings are wrong, not the data. */
export class UsageError extends Error {
  override readonly name: string = 'UsageError';
  /** The message in German, for a mistake that can be made in the UI. */
  readonly de?: string;

  constructor(message?: string, options?: ErrorOptions & { readonly de?: string }) {
    super(message, options);
    this.de = options?.de;
  }
}

/** Counts all problems and keeps the first ones, so that a file of nothing but faults needs no more memory. */
export class ProblemList {
  readonly kept: Problem[] = [];
  readonly counts: Record<Severity, number> = { error: 0, warning: 0, info: 0 };

  constructor(private readonly capacity: number = 1000) {}

  add(found: Problem): void {
    this.counts[found.severity]++;
    if (this.kept.length < this.capacity) this.kept.push(found);
  }

  get omitted(): number {
    return this.counts.error + this.counts.warning + this.counts.info - this.kept.length;
  }
}

/** The `code` of a Node.js system error, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
