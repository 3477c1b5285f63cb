import { STATUS, type Outcome, type StatusCode, type Text } from 'ibanwerk/accounts';

export function refusal(code: StatusCode, reason: Text = STATUS[code]): Outcome {
  return { code, reason, hasIban: false, checkDigits: 0, blz: 0, account: 0, bic: null };
}

export const NOT_OURS = refusal('40');
