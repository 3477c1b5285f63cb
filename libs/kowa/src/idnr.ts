const digitAt = (digits: string, at: number): number => digits.charCodeAt(at) - 48;

/** ISO 7064 MOD 11,10 over the first ten digits. An IdNr and a Zulassungsnummer end in it. */
export function idNrCheckDigit(digits: string): number {
  let product = 10;
  for (let at = 0; at < 10; at++) product = (2 * ((digitAt(digits, at) + product) % 10 || 10)) % 11;
  return (11 - product) % 10;
}

/** Among the first ten digits exactly one value repeats, two or three times, and never three in a row. */
export function hasIdNrStructure(digits: string): boolean {
  let seen = 0;
  let repeated = -1;
  let repeats = 0;
  for (let at = 0; at < 10; at++) {
    const digit = digitAt(digits, at);
    if (seen & (1 << digit)) {
      if (repeats > 0 && digit !== repeated) return false;
      if (at >= 2 && digitAt(digits, at - 1) === digit && digitAt(digits, at - 2) === digit) return false;
      repeated = digit;
      repeats++;
    }
    seen |= 1 << digit;
  }
  return repeats === 1 || repeats === 2;
}
