import { germanCheckDigits, type Converter, type Outcome, type Text } from 'ibanwerk/accounts';
import { NO_CHECK_DIGITS, type Unreadable } from './account-fields.js';
import type { BankAccount, ChangeTable } from './changes.js';
import { FAULTS } from './faults.js';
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

const NEW_BLZ: Text = {
  de: 'Umgestellt; das Institut führt das Konto jetzt unter einer anderen Bankleitzahl.',
  en: "Converted; the bank's table of changes gives another BLZ.",
};
const NEW_ACCOUNT: Text = {
  de: 'Umgestellt; das Institut führt das Konto jetzt unter einer anderen Kontonummer.',
  en: "Converted; the bank's table of changes gives another account number.",
};

/** IBAN rules append a sub-account of two or three zeros. */
const SUB_ACCOUNT_FACTORS = [100, 1000];

/** Decides whose account a record names, and what its answer is. Allocates nothing for an ordinary record. */
export class Resolver {
  /** Of the last record. It holds until the next call, and means nothing for one that is to be forwarded. */
  answer: Outcome = NOT_OURS;
  private readonly converter: Converter;
  private readonly own: ReadonlySet<number> | null;
  private readonly mode: ForeignMode;
  private readonly changes: ChangeTable | undefined;

  constructor({ converter, ownBlz = [], foreign = 'reject', changes }: Policy) {
    this.converter = converter;
    this.own = ownBlz.length > 0 ? new Set(ownBlz.map(Number)) : null;
    this.mode = foreign;
    this.changes = changes;
  }

  resolve(blz: number, account: number, checkDigits: number): Route {
    const fromIban = checkDigits !== NO_CHECK_DIGITS;
    const moved = this.changes?.concerns(blz) ? this.movedTo(this.changes, blz, account, fromIban) : null;
    const foreign = this.isForeign(blz) && (moved === null || this.isForeign(moved.blz));
    if (foreign && this.mode === 'reject') return this.give(NOT_OURS, false);
    if (fromIban && checkDigits !== germanCheckDigits(blz, account)) return this.give(WRONG_IBAN, foreign);
    if (foreign && this.mode === 'forward') return 'forward';
    if (moved) return this.give(this.afterChange({ blz, account }, moved, fromIban), foreign);
    return this.give(this.compute(blz, account, fromIban), foreign);
  }

  /** What cannot be read is never forwarded. */
  refuse({ fault, blz }: Unreadable): Route {
    const foreign = blz !== undefined && !this.changes?.concerns(blz) && this.isForeign(blz);
    if (foreign && this.mode === 'reject') return this.give(NOT_OURS, false);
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

  private movedTo(changes: ChangeTable, blz: number, account: number, fromIban: boolean): BankAccount | null {
    const listed = changes.lists(blz, account) ? account : this.listedAs(changes, blz, account, fromIban);
    const end = changes.follow({ blz, account: listed });
    return end.blz === blz && end.account === listed ? null : end;
  }

  /** The table may have the account with its sub-account and the record without, or the other way round. */
  private listedAs(changes: ChangeTable, blz: number, account: number, fromIban: boolean): number {
    const inIban = fromIban ? account : this.converter.convertNumbers(blz, account).account;
    for (const factor of SUB_ACCOUNT_FACTORS) {
      if (inIban === account * factor && changes.lists(blz, inIban)) return inIban;
      const stem = inIban / factor;
      if (changes.lists(blz, stem) && this.converter.convertNumbers(blz, stem).account === inIban)
        return stem;
    }
    return account;
  }

  /** A number that the table gives is new to its rule, even where the record carried an IBAN. */
  private afterChange(from: BankAccount, to: BankAccount, fromIban: boolean): Outcome {
    const outcome = this.compute(to.blz, to.account, fromIban && to.account === from.account);
    if (outcome.code !== '00' && outcome.code !== '01') return outcome;
    return to.blz === from.blz
      ? { ...outcome, code: '01', reason: NEW_ACCOUNT }
      : { ...outcome, code: '15', reason: NEW_BLZ };
  }
}
