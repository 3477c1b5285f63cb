import { STATUS, type StatusCode } from './status.js';
import type { Text } from './text.js';

/** Why an account got its code. A constant, so that giving it costs nothing. It never quotes an account. */
export interface Reason extends Text {
  readonly code: StatusCode;
  readonly refuses: boolean;
  /** Of two reasons, the one with the higher rank gives the code. */
  readonly rank: number;
}

/** A record has one code. A refusal goes before all of these. */
const RISING_RANK: readonly StatusCode[] = ['00', '01', '15', '14', '13', '51', '49', '23'];

export function reason(code: StatusCode, de: string = STATUS[code].de, en: string = STATUS[code].en): Reason {
  const refuses = STATUS[code].kind === 'refused';
  return { code, refuses, rank: refuses ? RISING_RANK.length : RISING_RANK.indexOf(code), de, en };
}

export const graver = (a: Reason, b: Reason): Reason => (b.rank > a.rank ? b : a);

export const CONVERTED = reason('00');
export const SUCCEEDED_AT_DELETION = reason('13');
export const DELETION_ANNOUNCED = reason('14');
export const OTHER_BLZ = reason('15');
export const BLZ_DELETED = reason('16');
export const NO_BIC = reason('23');
export const INFERRED = reason('49');

export const MALFORMED_BLZ = reason('10', 'Eine Bankleitzahl hat acht Ziffern.', 'A BLZ has eight digits.');
export const UNKNOWN_BLZ = reason(
  '10',
  'Die Bankleitzahl steht nicht im Verzeichnis.',
  'The BLZ is not in the directory.',
);
export const MALFORMED_ACCOUNT = reason(
  '11',
  'Eine Kontonummer hat eine bis zehn Ziffern und ist nicht null.',
  'An account number has one to ten digits, and is not zero.',
);
export const WRONG_CHECK_DIGIT = reason(
  '11',
  'Die Kontonummer besteht die Prüfzifferprobe ihrer Bank nicht.',
  "The account number fails its bank's check-digit test.",
);
export const FOREIGN_IBAN = reason(
  '50',
  'Die IBAN ist formal richtig, aber nicht deutsch: Bank und Konto lassen sich nicht prüfen.',
  'The IBAN is well-formed, but not German: bank and account cannot be checked.',
);
export const UNKNOWN_METHOD = reason(
  '50',
  'Diese Version von ibanwerk kennt die Prüfziffermethode der Bank nicht.',
  "This version of ibanwerk does not know the bank's check-digit method.",
);
export const UNKNOWN_RULE = reason(
  '50',
  'Diese Version von ibanwerk kennt die IBAN-Regel der Bank nicht.',
  "This version of ibanwerk does not know the bank's IBAN rule.",
);
export const NEWER_RULE = reason(
  '51',
  'Das Verzeichnis nennt eine neuere Fassung der IBAN-Regel, als ibanwerk kennt.',
  'The directory names a newer version of the IBAN rule than ibanwerk knows.',
);
export const SUB_ACCOUNT_IN_DOUBT = reason(
  '51',
  'Die Prüfziffer stimmt nur mit angehängtem Unterkonto; ob es in die IBAN gehört, ist nicht geregelt.',
  'The check digit fits only with a sub-account appended; no rule says whether that belongs in the IBAN.',
);
export const BLZ_NOT_FOR_IBANS = reason(
  '51',
  'Nach ihrer IBAN-Regel bildet die Bank IBANs mit einer anderen Bankleitzahl.',
  'By its IBAN rule, the bank makes its IBANs with another BLZ.',
);
