import { Injectable } from '@nestjs/common';

export interface CheckResult {
  readonly status: 'ok' | 'warning' | 'error';
  readonly message: string;
  /** How to fix it. */
  readonly remedy?: string;
}

/** A line of `ibanwerk doctor`. It changes nothing and sends nothing. */
export interface Check {
  readonly name: string;
  run(): CheckResult | Promise<CheckResult>;
}

/** A number from the tables, for `ibanwerk status` and, as `ibanwerk_<name>`, for Prometheus. */
export interface Figure {
  /** In snake case. */
  readonly name: string;
  readonly help: string;
  /** What the keys are, such as `state`, if `read` gives several numbers. */
  readonly label?: string;
  read(): Promise<number | Readonly<Record<string, number>>>;
}

/** Where features say, in `onModuleInit`, what an operator should be able to see of them. */
@Injectable()
export class Diagnostics {
  readonly checks: Check[] = [];
  readonly figures: Figure[] = [];

  addCheck(check: Check): void {
    this.checks.push(check);
  }

  addFigure(figure: Figure): void {
    this.figures.push(figure);
  }
}
