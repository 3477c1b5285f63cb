import { STATUS, ibanOf, type Converter, type StatusCode, type Text } from 'ibanwerk/accounts';
import { ibanVerifier, type ChangeTable } from 'ibanwerk/ibanhin';

/** What the bank directory and the table of changes say about an IBAN that is out of date. */
export interface Proposal {
  /** The converter's code. */
  readonly code: StatusCode;
  readonly cause: Text;
  /** Null if no new IBAN is known, and the person has to be asked. */
  readonly iban: string | null;
  readonly bic: string | null;
  /** Whether the new IBAN is definitive. */
  readonly certain: boolean;
}

/** The BLZ is unknown, the account number is wrong, the BLZ is about to be deleted, or it is deleted. */
const ENDS_ACCOUNT: readonly StatusCode[] = ['10', '11', '14', '16'];

/** Gives a function that says what is to become of an IBAN; null if it is still right, or if nobody can tell. */
export function proposer(
  converter: Converter,
  changes: ChangeTable | undefined,
  now: Date,
): (iban: string) => Proposal | null {
  const verify = ibanVerifier(converter, changes, now);
  const hasDirectory = converter.directory.knowledge !== 'none';
  return (iban) => {
    if (!iban.startsWith('DE')) return null;
    const [blz, account] = [Number(iban.slice(4, 12)), Number(iban.slice(12))];
    const { outcome, moved } = verify(blz, account);
    if (!hasDirectory && !moved) return null;
    const { code, reason, bic } = outcome;
    const cause = { de: reason.de, en: reason.en };
    if (outcome.hasIban && (outcome.blz !== blz || outcome.account !== account))
      return { code, cause, iban: ibanOf(outcome), bic, certain: STATUS[code].kind === 'converted' };
    return (moved && !outcome.hasIban) || ENDS_ACCOUNT.includes(code)
      ? { code, cause, iban: null, bic: null, certain: false }
      : null;
  };
}
