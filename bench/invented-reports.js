// Invented reports that pass every check, for benchmarks and tests. Row n is always the same, and no two share an IdNr.
import { closeSync, openSync, writeFileSync } from 'node:fs';

// prettier-ignore
const LAST_NAMES = ['Mustermann', 'Müller', 'Beispiel', 'Weiß', 'Yılmaz', 'Nguyễn', 'Kowalczyk', "O'Probe", 'von Muster-Schröder'];
const FIRST_NAMES = ['Erika', 'Max', 'Jürgen', 'Zoë', 'Ayşe', 'Anna Lena', 'Łukasz'];

/** Computed here and not by the product, so that a fault there cannot hide. */
function withCheckDigit(digits) {
  const product = digits.reduce((carried, digit) => (2 * ((digit + carried) % 10 || 10)) % 11, 10);
  return digits.join('') + ((11 - product) % 10);
}

/** Nine different digits, the first not 0, and then one of them again. That gives 29 million numbers. */
export function inventedIdNr(n) {
  const left = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
  const digits = left.splice(1 + (n % 9), 1);
  let rest = Math.floor(n / 9);
  while (left.length > 1) {
    const choices = left.length;
    digits.push(...left.splice(rest % choices, 1));
    rest = Math.floor(rest / choices);
  }
  return withCheckDigit([...digits, digits[rest % 9]]);
}

/** An account at BLZ 37040044, the bank of the textbook IBAN, with its check digit by method 13. */
export function inventedIban(n) {
  const base = String(100_000 + (n % 900_000));
  const sum = [...base].reduce((total, digit, at) => {
    const product = digit * (at % 2 === 0 ? 1 : 2);
    return total + (product > 9 ? product - 9 : product);
  }, 0);
  const bban = `370400440${base}${(10 - (sum % 10)) % 10}00`;
  return `DE${String(98n - (BigInt(`${bban}131400`) % 97n)).padStart(2, '0')}${bban}`;
}

/** One row, by the columns' names: an adult for a bank, or a child for a Familienkasse. */
export function inventedRow(n, { kind = 'bank', now = new Date() } = {}) {
  const year = kind === 'bank' ? 1940 + (n % 61) : now.getUTCFullYear() - 1 - (n % 16);
  const pad = (number) => String(number).padStart(2, '0');
  return {
    IdNr: inventedIdNr(n),
    GebDt: `${pad(1 + (n % 27))}.${pad(1 + ((n % 13) % 12))}.${year}`,
    Nachname: LAST_NAMES[n % LAST_NAMES.length],
    Vorname: FIRST_NAMES[n % FIRST_NAMES.length],
    IBAN: inventedIban(n),
    BIC: n % 4 === 0 ? 'COBADEFFXXX' : '',
    KdOrdBegriff: `K-${n}`,
  };
}

/** Writes the rows `first` to `first + count - 1` as CSV, in little memory. */
export function writeInventedReports(path, count, { first = 0, kind = 'bank', now = new Date() } = {}) {
  const file = openSync(path, 'w');
  let text = `${Object.keys(inventedRow(0)).join(';')}\n`;
  for (let n = first; n < first + count; n++) {
    text += `${Object.values(inventedRow(n, { kind, now })).join(';')}\n`;
    if (text.length < 2 ** 20) continue;
    writeFileSync(file, text);
    text = '';
  }
  writeFileSync(file, text);
  closeSync(file);
}
