import { maskIban } from 'ibanwerk/accounts';

/** Shows the last three characters of an IdNr or an account number; of a short value, none. */
export function maskNumber(value: string): string {
  return (value.length < 7 ? '' : value.slice(-3)).padStart(value.length, '*');
}

const IBAN = /(?<![A-Z])[A-Z]{2}\d{2}(?:(?: ?[A-Z]{4})?(?: ?\d){10,}|[A-Z\d]{11,30})/gi;
const IDNR = /\d{11,}|\b\d\d(?: \d{3}){3}\b/g;
const UUID = /([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})/i;

/** Masks what looks like an IBAN or an IdNr in other text, such as a reference or a shifted column. */
export function maskWithin(text: string): string {
  // A UUID may end in twelve digits, and is spared.
  return text
    .split(UUID)
    .map((part, at) => (at % 2 ? part : part.replace(IBAN, maskIban).replace(IDNR, maskNumber)))
    .join('');
}
