// What several rules have to say.
import { WRONG_CHECK_DIGIT } from '../reasons.js';
import { settled, type Ruling } from './rule.js';

export const SUBSTITUTED = settled(
  '01',
  'Die Regel nennt für diese Nummer das eigentliche Konto.',
  'The rule names the real account behind this number.',
);
export const EXEMPT = settled(
  '00',
  'Die Regel nimmt dieses Konto von der Prüfzifferprobe aus.',
  'The rule exempts this account from the check-digit test.',
);
export const PASSED = settled(
  '00',
  'Die Prüfziffer stimmt, so wie die Regel sie prüft.',
  'The check digit is right, as the rule tests it.',
);
export const SUB_ACCOUNT_ADDED = settled(
  '00',
  'Das Unterkonto 00 fehlte und wird angehängt; damit stimmt die Prüfziffer.',
  'The sub-account 00 was left off, and is appended; with it the check digit is right.',
);
export const SUB_ACCOUNT_MISSING = settled(
  '11',
  'Der Kontonummer in der IBAN fehlt das Unterkonto 00, das die Regel verlangt.',
  'The account in the IBAN lacks the sub-account 00 that the rule requires.',
);
export const WRONG_LENGTH = settled(
  '11',
  'Die Bank hat keine Kontonummern dieser Länge.',
  'The bank has no account numbers of this length.',
);
export const CLOSED = settled(
  '12',
  'Die Regel schließt dieses Konto von der IBAN-Berechnung aus.',
  'The rule does not allow an IBAN to be computed for this account.',
);
export const FAILED: Ruling = { reason: WRONG_CHECK_DIGIT, thenTest: false, blz: null };
