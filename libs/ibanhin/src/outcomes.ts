import { STATUS, bicWords, ibanOf, type Outcome, type StatusCode, type Text } from 'ibanwerk/accounts';

const NO_BIC = bicWords(null);

export function refusal(code: StatusCode, reason: Text = STATUS[code]): Outcome {
  return { code, reason, hasIban: false, checkDigits: 0, blz: 0, account: 0, bic: null, ...NO_BIC };
}

export const NOT_OURS = refusal('40');

/** The same IBAN, for someone to look at. Codes 23 and 49 ask for that already, and go before 51. */
export function doubted(outcome: Outcome, reason: Text): Outcome {
  return { ...outcome, code: outcome.code === '23' || outcome.code === '49' ? outcome.code : '51', reason };
}

/** What a row of a list has besides its BLZ and account. */
export interface Doubts {
  /** The IBAN beside them, normalised. It may be malformed. */
  readonly otherIban?: string;
  /** Why the numbers might have been meant otherwise than they were read. */
  readonly doubt?: Text;
}

const OTHER_IBAN: Text = {
  de: 'Die IBAN in der Liste ist eine andere als die aus BLZ und Kontonummer. Bitte klären, welche gilt.',
  en: 'The IBAN in the list is not the one that BLZ and account give. Please find out which is current.',
};

/** An answer that had more to say than code 00 keeps saying it. */
export function withDoubts(outcome: Outcome, { otherIban, doubt }: Doubts): Outcome {
  const found = otherIban !== undefined && otherIban !== ibanOf(outcome) ? OTHER_IBAN : doubt;
  if (!found || !outcome.hasIban) return outcome;
  const { de, en } = outcome.reason;
  return doubted(
    outcome,
    outcome.code === '00' ? found : { de: `${found.de} ${de}`, en: `${found.en} ${en}` },
  );
}
