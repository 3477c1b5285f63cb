import type { Converter, Outcome, Text } from 'ibanwerk/accounts';
import type { ChangeChains } from './change-chains.js';
import { ANY, SUB_ACCOUNT_FACTORS, type BankAccount, type Change } from './change-rows.js';
import { doubted } from './outcomes.js';

/** Where the table of changes sends an account. */
export interface Move extends BankAccount {
  /** The number is already as it stands in an IBAN, and must not go through a rule again. */
  readonly whole: boolean;
  /** The number as the old bank's rule has it, if the account only goes along with its BLZ. Else 0. */
  readonly formerly: number;
  /** The last row that was applied. */
  readonly by: Change | undefined;
  /** Another holder's account may end on the same number. */
  readonly shared: boolean;
}

const NEW_BLZ: Text = {
  de: 'Umgestellt; das Institut führt das Konto jetzt unter einer anderen Bankleitzahl.',
  en: "Converted; the bank's table of changes gives another BLZ.",
};
const NEW_ACCOUNT: Text = {
  de: 'Umgestellt; das Institut führt das Konto jetzt unter einer anderen Kontonummer.',
  en: "Converted; the bank's table of changes gives another account number.",
};
const RULES_DIFFER: Text = {
  de: 'Die IBAN-Regeln der bisherigen und der neuen Bankleitzahl ergeben verschiedene Kontonummern.',
  en: 'The IBAN rules of the old and the new BLZ give different account numbers.',
};
const SHARED: Text = {
  de: 'Nach den Änderungen des Instituts führen zwei bisherige Konten auf diese Kontonummer. Bitte vor der Verwendung nachfragen.',
  en: "The bank's table of changes may move the accounts of two holders to this account. Please ask before using it.",
};
const badTarget = ({ de, en }: Text): Text => ({
  de: `Das Konto hat sich geändert, doch die neuen Angaben ergeben keine IBAN. ${de}`,
  en: `The table of changes moves this account to one that gets no IBAN. ${en}`,
});

/** Joins the table of changes, which knows no IBAN rules, with the directory, which knows no changes. */
export class AccountChanges {
  constructor(
    private readonly changes: ChangeChains,
    private readonly converter: Converter,
  ) {}

  concerns(blz: number): boolean {
    return this.changes.concerns(blz);
  }

  /** `previous` is the row that has brought the account here. */
  find(blz: number, account: number, fromIban: boolean, previous?: Change): Move | null {
    const { changes } = this;
    if (!changes.concerns(blz)) return null;
    const inIban = fromIban ? account : this.converter.convertNumbers(blz, account).account;
    const listed = this.listedAs(blz, account, inIban);
    const first = changes.rowFor({ blz, account: listed ?? ANY }, previous) ?? null;
    const { end, last, shared, ...chain } = changes.follow(
      { blz, account: listed ?? account },
      previous,
      first,
    );
    const kept = end.account === (listed ?? account);
    if (kept && end.blz === blz) return null;
    return {
      ...end,
      whole: chain.inIban || (kept && end.account === inIban && (fromIban || inIban !== account)),
      formerly: kept && listed === null ? inIban : 0,
      by: last,
      shared,
    };
  }

  /** For a record that came with the BLZ `sent`. */
  answer(sent: number, { blz, account, whole, formerly, shared }: Move): Outcome {
    const { converter } = this;
    const outcome = whole ? converter.verifyNumbers(blz, account) : converter.convertNumbers(blz, account);
    if (!outcome.hasIban) return { ...outcome, reason: badTarget(outcome.reason) };
    if (shared) return doubted(outcome, SHARED);
    if (formerly !== 0 && formerly !== outcome.account) return doubted(outcome, RULES_DIFFER);
    if (outcome.code !== '00' && outcome.code !== '01') return outcome;
    return blz === sent
      ? { ...outcome, code: '01', reason: NEW_ACCOUNT }
      : { ...outcome, code: '15', reason: NEW_BLZ };
  }

  /** A successor or a rule can lead to an account that the table moves on. */
  onward(sent: number, first: Outcome, firstMove?: Move | null): Outcome {
    if (!first.hasIban || !this.changes.concerns(first.blz)) return first;
    // Copies, since each question to the converter overwrites its last outcome.
    let outcome = { ...first };
    let previous = firstMove?.by;
    const passed: Outcome[] = [];
    while (
      outcome.hasIban &&
      !passed.some((at) => at.blz === outcome.blz && at.account === outcome.account)
    ) {
      const move = this.find(outcome.blz, outcome.account, true, previous);
      if (!move) break;
      previous = move.by;
      passed.push(outcome);
      const next = this.answer(sent, move);
      outcome = outcome.code === '51' && next.hasIban ? doubted(next, outcome.reason) : { ...next };
    }
    return outcome;
  }

  /** The number in the account's own row, which may have the sub-account where the record has none, or the reverse. */
  private listedAs(blz: number, account: number, inIban: number): number | null {
    const { changes, converter } = this;
    const own = changes.ownRow(blz, account);
    // Under a rule, 5000500 as typed is the IBAN's 500050000, and the IBAN's 5000500 is someone else's.
    const isAnothers =
      own?.from.inIban && inIban !== 0 && inIban !== account && converter.verifyNumbers(blz, account).hasIban;
    if (own && !isAnothers) return account;
    for (const factor of SUB_ACCOUNT_FACTORS) {
      if (inIban === account * factor && changes.ownRow(blz, inIban)) return inIban;
      const stem = inIban / factor;
      if (
        changes.ownRow(blz, stem)?.from.inIban === false &&
        converter.convertNumbers(blz, stem).account === inIban
      )
        return stem;
    }
    return null;
  }
}
