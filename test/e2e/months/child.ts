import { inventedIban, inventedRow } from '../../harness/reports.js';
import { CANCELLED, Expectation, LEERMELDUNG } from './expectation.js';

const mistyped = (iban) => iban.slice(0, -1) + '1';

/** The sources of real Melder state no time, that of the last change, or that of the export. */
const TIMESTAMPS = [() => '', ({ changedAt }) => changedAt.toISOString(), (_, now) => now.toISOString()];

/** An invented child in a Familienkasse's source system, with few accounts, so that the same ones come again. */
export class Child {
  readonly expectation = new Expectation();
  /** All that has happened, to explain a failure. */
  readonly story: string[] = [];
  readonly ibans: string[];
  readonly idNr: string;
  private readonly base: Record<string, string>;
  account: string;
  isMistyped = false;
  isInStock = true;
  spelling = 0;

  constructor(
    private readonly n: number,
    public changedAt: Date,
  ) {
    this.ibans = [0, 1, 2].map((k) => inventedIban(3 * n + k));
    this.account = this.ibans[0];
    this.idNr = inventedRow(n).IdNr;
    this.base = inventedRow(n, { kind: 'familienkasse', now: changedAt });
  }

  /** The account as the source writes it. */
  get written() {
    return this.isMistyped ? mistyped(this.account) : this.account;
  }

  row(now: Date) {
    const isLeermeldung = this.account === LEERMELDUNG;
    return {
      ...this.base,
      Vorname: ['Ida', 'Ida Marie', 'Idda'][this.spelling % 3],
      IBAN: isLeermeldung ? '' : this.written,
      BIC: '',
      Leermeldungsgrund: isLeermeldung ? LEERMELDUNG : '',
      Zeitstempel: TIMESTAMPS[this.n % TIMESTAMPS.length](this, now),
    };
  }

  /** The story, with A, B and C for the accounts, and a, b and c for the mistyped ones. */
  explain(fault: string) {
    const text = [
      `${this.base.KdOrdBegriff} (timestamps of kind ${this.n % TIMESTAMPS.length}): ${fault}`,
      ...this.story,
    ].join('\n  ');
    return this.ibans.reduce(
      (all, iban, k) => all.replaceAll(iban, 'ABC'[k]).replaceAll(mistyped(iban), 'abc'[k]),
      text,
    );
  }
}

/** The account of a row of `reports` and `report_data`. */
export const accountOf = ({ kind, iban, reason }) => (kind === 'storno' ? CANCELLED : (iban ?? reason));
