import { maskIban } from 'ibanwerk/accounts';

/** Shows the last three characters of an IdNr or an account number; of a short value, none. */
export function maskNumber(value: string): string {
  return (value.length < 7 ? '' : value.slice(-3)).padStart(value.length, '*');
}

const IBAN = /[A-Z]{2}\d{2}(?: ?[A-Z]{4})?(?: ?\d){10,}/gi;
const IDNR = /\d{11,}|\b\d\d(?: \d{3}){3}\b/g;

/** Masks what looks like an IBAN or an IdNr in other text, such as a reference or a shifted column. */
export function maskWithin(text: string): string {
  return text.replace(IBAN, maskIban).replace(IDNR, maskNumber);
}
