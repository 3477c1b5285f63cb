/** VerfRiBeS-HKR, Anlage 1, sections 4.1 and 4.2. */

/** From the right: the digital roots of the powers of two. */
const WEIGHTS = [2, 4, 8, 7, 5, 1];

/** The check digit that follows a Bewirtschafternummer, Titelkonto, Objektnummer or Kassenzeichen. */
export function hkrCheckDigit(digits: string): number {
  const products = [...digits]
    .reverse()
    .map((digit, at) => Number(digit) * (WEIGHTS[at % WEIGHTS.length] ?? 0));
  const sum = products.reduce((total, product) => total + (product === 0 ? 0 : product % 9 || 9), 0);
  return (10 - (sum % 10)) % 10;
}

/** What an IBAN, BIC, BLZ or account number adds to its sum: A counts as 10, and Z as 35. */
export function checkValue(identifier: string): bigint {
  const characters = identifier.match(/[a-z\d]/gi) ?? [];
  return BigInt(characters.map((character) => parseInt(character, 36)).join(''));
}

/** A sum of more than 20 digits is given by its first ten and its last ten. */
export function foldedSum(sum: bigint): bigint {
  const digits = sum.toString();
  return digits.length > 20 ? BigInt(digits.slice(0, 10) + digits.slice(-10)) : sum;
}
