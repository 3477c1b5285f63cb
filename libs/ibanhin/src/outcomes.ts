import { STATUS, bicWords, type Outcome, type StatusCode, type Text } from 'ibanwerk/accounts';

const NO_BIC = bicWords(null);

export function refusal(code: StatusCode, reason: Text = STATUS[code]): Outcome {
  return { code, reason, hasIban: false, checkDigits: 0, blz: 0, account: 0, bic: null, ...NO_BIC };
}

export const NOT_OURS = refusal('40');

/** The same IBAN, for someone to look at. Codes 23 and 49 ask for that already, and go before 51. */
export function doubted(outcome: Outcome, reason: Text): Outcome {
  return { ...outcome, code: outcome.code === '23' || outcome.code === '49' ? outcome.code : '51', reason };
}
