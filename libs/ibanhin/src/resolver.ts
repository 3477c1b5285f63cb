import { germanCheckDigits, type Converter, type Outcome } from 'ibanwerk/accounts';
import type { Unreadable } from './account-fields.js';
import type { ChangeTable } from './changes.js';
import { FAULTS } from './faults.js';
import { AccountChanges } from './account-changes.js';
import { NOT_OURS, refusal } from './outcomes.js';

export const FOREIGN_MODES = ['reject', 'convert', 'forward'] as const;
export type ForeignMode = (typeof FOREIGN_MODES)[number];

/** Where a record goes: into IBANRUECK, into IBANRFREMD, or to its own bank. */
export type Route = 'own' | 'foreign' | 'forward';

export interface Policy {
  readonly converter: Converter;
  /** Without any, every record is ours. */
  readonly ownBlz?: readonly string[];
  /** What becomes of the others' records. The default is `reject`. */
  readonly foreign?: ForeignMode;
  readonly changes?: ChangeTable;
}

const WRONG_IBAN = refusal('11', FAULTS['bad-iban-check-digits']);

/** Decides whose account a record names, and what its answer is. Allocates nothing for an ordinary record. */
export class Resolver {
  /** Of the last record. It holds until the next call, and means nothing for one that is to be forwarded. */
  answer: Outcome = NOT_OURS;
  private readonly converter: Converter;
  private readonly own: ReadonlySet<number> | null;
  private readonly mode: ForeignMode;
  private readonly accountChanges: AccountChanges | undefined;

  constructor({ converter, ownBlz = [], foreign = 'reject', changes, now }: Policy & { readonly now: Date }) {
    this.converter = converter;
    this.own = ownBlz.length > 0 ? new Set(ownBlz.map(Number)) : null;
    this.mode = foreign;
    this.accountChanges = changes && new AccountChanges(changes.inForce(now), converter);
  }

  resolve(blz: number, account: number, checkDigits: number): Route {
    // The kernel hands on `DE00` as the check digits 0, which no IBAN has.
    const fromIban = checkDigits > 0;
    const { accountChanges } = this;
    const move = accountChanges?.find(blz, account, fromIban);
    const foreign = this.isForeign(blz) && (!move || this.isForeign(move.blz));
    if (foreign && this.mode === 'reject') return this.give(NOT_OURS, false);
    if (fromIban && checkDigits !== germanCheckDigits(blz, account)) return this.give(WRONG_IBAN, foreign);
    if (foreign && this.mode === 'forward') return 'forward';
    if (!accountChanges) return this.give(this.compute(blz, account, fromIban), foreign);
    const outcome = move ? accountChanges.answer(blz, move) : this.compute(blz, account, fromIban);
    return this.give(accountChanges.onward(blz, outcome, move), foreign);
  }

  /** What cannot be read is never forwarded, and neither is an account in another country. */
  refuse({ fault, blz }: Unreadable): Route {
    const abroad = fault === 'foreign-country' || fault === 'foreign-iban';
    const foreign = abroad
      ? this.own !== null && (blz === undefined || !this.own.has(blz))
      : blz !== undefined && !this.accountChanges?.concerns(blz) && this.isForeign(blz);
    if (foreign && (this.mode === 'reject' || (abroad && this.mode === 'forward')))
      return this.give(NOT_OURS, false);
    return this.give(refusal(FAULTS[fault].code, FAULTS[fault]), foreign);
  }

  private give(answer: Outcome, foreign: boolean): Route {
    this.answer = answer;
    return foreign && this.mode === 'convert' ? 'foreign' : 'own';
  }

  /** A BLZ that does not exist is nobody's. It is answered here, with code 10. */
  private isForeign(blz: number): boolean {
    return this.own !== null && !this.own.has(blz) && this.converter.directory.find(blz) !== undefined;
  }

  /** An account out of an IBAN has been through its rule, and rule 0020 would shift it twice. */
  private compute(blz: number, account: number, fromIban: boolean): Outcome {
    return fromIban
      ? this.converter.verifyNumbers(blz, account)
      : this.converter.convertNumbers(blz, account);
  }
}
