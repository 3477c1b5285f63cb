import type { Converter, Outcome, Text } from 'ibanwerk/accounts';
import type { BankAccount, ChangeTable } from './changes.js';
import { doubted } from './outcomes.js';

/** Where the table of changes sends an account. */
export interface Move extends BankAccount {
  /** The number is already as it stands in an IBAN, and must not go through a rule again. */
  readonly whole: boolean;
  /** The number as the old bank's rule has it, if the account only goes along with its BLZ. Else 0. */
  readonly formerly: number;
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
const badTarget = ({ de, en }: Text): Text => ({
  de: `Das Konto hat sich geändert, doch die neuen Angaben ergeben keine IBAN. ${de}`,
  en: `The table of changes moves this account to one that gets no IBAN. ${en}`,
});

/** IBAN rules append a sub-account of two or three zeros. */
const SUB_ACCOUNT_FACTORS = [100, 1000];

/** Joins the table of changes, which knows no IBAN rules, with the directory, which knows no changes. */
export class AccountChanges {
  constructor(
    private readonly changes: ChangeTable,
    private readonly converter: Converter,
  ) {}

  find(blz: number, account: number, fromIban: boolean): Move | null {
    const { changes } = this;
    if (!changes.concerns(blz)) return null;
    const inIban = fromIban ? account : this.converter.convertNumbers(blz, account).account;
    const listed = this.listedAs(blz, account, inIban);
    const end = changes.follow({ blz, account: listed ?? account });
    const kept = end.account === (listed ?? account);
    if (kept && end.blz === blz) return null;
    return {
      ...end,
      whole: kept && end.account === inIban && (fromIban || inIban !== account),
      formerly: kept && listed === null ? inIban : 0,
    };
  }

  /** For a record that came with the BLZ `sent`. */
  answer(sent: number, { blz, account, whole, formerly }: Move): Outcome {
    const { converter } = this;
    const outcome = whole ? converter.verifyNumbers(blz, account) : converter.convertNumbers(blz, account);
    if (!outcome.hasIban) return { ...outcome, reason: badTarget(outcome.reason) };
    if (formerly !== 0 && formerly !== outcome.account) return doubted(outcome, RULES_DIFFER);
    if (outcome.code !== '00' && outcome.code !== '01') return outcome;
    return blz === sent
      ? { ...outcome, code: '01', reason: NEW_ACCOUNT }
      : { ...outcome, code: '15', reason: NEW_BLZ };
  }

  /** A successor or a rule can lead to an account that the table moves on. */
  onward(sent: number, first: Outcome): Outcome {
    if (!first.hasIban || !this.changes.concerns(first.blz)) return first;
    // Copies, since each question to the converter overwrites its last outcome.
    let outcome = { ...first };
    const passed: Outcome[] = [];
    while (
      outcome.hasIban &&
      !passed.some((at) => at.blz === outcome.blz && at.account === outcome.account)
    ) {
      const move = this.find(outcome.blz, outcome.account, true);
      if (!move) break;
      passed.push(outcome);
      const next = this.answer(sent, move);
      outcome = outcome.code === '51' && next.hasIban ? doubted(next, outcome.reason) : { ...next };
    }
    return outcome;
  }

  /** The number in the account's own row, which may have the sub-account where the record has none, or the reverse. */
  private listedAs(blz: number, account: number, inIban: number): number | null {
    const { changes, converter } = this;
    if (changes.lists(blz, account)) return account;
    for (const factor of SUB_ACCOUNT_FACTORS) {
      if (inIban === account * factor && changes.lists(blz, inIban)) return inIban;
      const stem = inIban / factor;
      if (changes.lists(blz, stem) && converter.convertNumbers(blz, stem).account === inIban) return stem;
    }
    return null;
  }
}
