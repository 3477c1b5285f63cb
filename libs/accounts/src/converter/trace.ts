import { formatAccount } from '../account-number.js';
import type { Bank } from '../directory/directory.js';
import type { Verdict } from '../methods/blocks.js';
import type { Ruling } from '../rules/rule.js';
import type { Text } from '../text.js';
import type { Plan, Route } from './plan.js';

/** One step on the way to a result. Its text may quote the account, so it never goes into a log. */
export interface Step extends Text {
  readonly kind: 'bank' | 'rule' | 'account' | 'blz' | 'check-digit' | 'iban' | 'bic' | 'refusal';
}

export interface Background {
  /** The directory's record of the submitted BLZ. */
  readonly bank: Bank | null;
  readonly method: { readonly number: string; readonly inferred: boolean } | null;
  readonly rule: { readonly number: string; readonly version: number; readonly inferred: boolean } | null;
  readonly steps: readonly Step[];
}

const VERDICTS: Record<Verdict, Text> = {
  valid: { de: 'die Prüfziffer stimmt', en: 'the check digit is right' },
  shifted: {
    de: 'die Prüfziffer stimmt nur mit angehängtem Unterkonto',
    en: 'the check digit is right only with a sub-account appended',
  },
  unchecked: { de: 'dieses Konto hat keine Prüfziffer', en: 'this account has no check digit' },
  invalid: { de: 'die Prüfziffer stimmt nicht', en: 'the check digit is wrong' },
};

/** Puts into words what the converter does. */
export class Trace implements Background {
  bank: Background['bank'] = null;
  method: Background['method'] = null;
  rule: Background['rule'] = null;
  readonly steps: Step[] = [];

  add(kind: Step['kind'], de: string, en: string): void {
    this.steps.push({ kind, de, en });
  }

  planned({ bank, method, ruleNumber, version, rule }: Plan, existing: boolean): void {
    const inferred = bank.rule === null;
    this.bank = bank;
    this.method = method === null ? null : { number: method, inferred: bank.method === null };
    this.rule = { number: ruleNumber, version, inferred };
    this.add('bank', `BLZ ${bank.blz}: ${bank.name}.`, `BLZ ${bank.blz}: ${bank.name}.`);
    if (bank.deletionAnnounced && !bank.deleted) {
      this.add('bank', 'Ihre Löschung ist angekündigt.', 'Its deletion has been announced.');
    }
    const name = rule.owner ? `${ruleNumber} (${rule.owner})` : ruleNumber;
    if (inferred) this.add('rule', `Vermutlich gilt IBAN-Regel ${name}.`, `IBAN rule ${name} is inferred.`);
    else
      this.add('rule', `Das Verzeichnis nennt IBAN-Regel ${name}.`, `The directory names IBAN rule ${name}.`);
    if (existing) {
      this.add(
        'rule',
        'Die Kontonummer einer IBAN wird nicht noch einmal umgeformt.',
        'The account number in an IBAN is not changed again.',
      );
    }
  }

  ruled({ reason }: Ruling, before: number, after: number): void {
    this.add('rule', reason.de, reason.en);
    if (before === after) return;
    const [from, to] = [formatAccount(before), formatAccount(after)];
    this.add('account', `Aus Konto ${from} wird ${to}.`, `Account ${from} becomes ${to}.`);
  }

  moved({ plan: { bank }, blz }: Route): void {
    if (blz === bank.blz) return;
    if (blz === bank.successor) {
      this.add(
        'blz',
        `An die Stelle der BLZ tritt ihre Nachfolgerin ${blz}.`,
        `The BLZ is replaced by its successor, ${blz}.`,
      );
    } else {
      this.add('blz', `Die Regel setzt die BLZ ${blz} ein.`, `The rule replaces the BLZ by ${blz}.`);
    }
  }

  tested({ method }: Route, verdict: Verdict): void {
    const { de, en } = VERDICTS[verdict];
    if (method !== null) this.add('check-digit', `Methode ${method}: ${de}.`, `Method ${method}: ${en}.`);
    else
      this.add(
        'check-digit',
        'Die Prüfziffermethode ist unbekannt; das Konto bleibt ungeprüft.',
        'The check-digit method is unknown; the account is not checked.',
      );
  }

  finished(iban: string, bic: string | null, listedBic: string | null): void {
    const digits = iban.slice(2, 4);
    this.add(
      'iban',
      `BLZ und Konto ergeben die IBAN-Prüfziffern ${digits}.`,
      `BLZ and account give the IBAN check digits ${digits}.`,
    );
    if (bic === null) this.add('bic', 'Zu dieser BLZ ist kein BIC bekannt.', 'No BIC is known for this BLZ.');
    else if (bic === listedBic)
      this.add('bic', `Das Verzeichnis nennt den BIC ${bic}.`, `The directory names the BIC ${bic}.`);
    else this.add('bic', `Die Regel nennt den BIC ${bic}.`, `The rule names the BIC ${bic}.`);
  }
}
