// Holds an answer against the IBAN and BIC that the customer has stored.
import { ibanOf, normalizeBic, type Outcome } from 'ibanwerk/accounts';

/** A BIC that was not sent cannot change. */
const isSameBic = (oldBic: string, { bic }: Outcome): boolean =>
  oldBic === '' || normalizeBic(oldBic) === bic;

/** Code 49 is no news about the account: without the extended directory, every record gets it. */
export const confirms = (answer: Outcome, isSameIban: boolean, oldBic: string): boolean =>
  isSameIban && (answer.code === '00' || answer.code === '49') && isSameBic(oldBic, answer);

/** For the column "Änderung" of a row that is not confirmed. `oldIban` is normalised, and empty if there was none. */
export function describeChange(answer: Outcome, oldIban: string, oldBic: string): string {
  const iban = ibanOf(answer);
  if (iban === null) return 'Nicht bestätigt.';
  const changes = [
    oldIban === '' ? 'Bisher ohne IBAN.' : oldIban !== iban && `IBAN bisher ${oldIban}, neu ${iban}.`,
    !isSameBic(oldBic, answer) && `BIC bisher ${oldBic}, neu ${answer.bic ?? 'unbekannt'}.`,
  ];
  return changes.filter(Boolean).join(' ') || 'Unverändert, aber zu prüfen.';
}
