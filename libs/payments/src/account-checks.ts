import { ibanFault, isValidBic, parseAccount, type Outcome } from 'ibanwerk/accounts';
import type { Place } from 'ibanwerk/files';
import type { Collector } from './collector.js';

type Placed = readonly [value: string, place: Place];

/** For fields that hold either this or a national number. */
export const looksLikeIban = (text: string): boolean =>
  /^[A-Z]{2}\d\d[A-Z\d]{11,}$/.test(text) && ibanFault(text)?.code !== 'country';

/** An Indian bank code has a zero where a BIC has its country. */
export const looksLikeBic = (text: string): boolean => /^[A-Z]{6}[A-Z\d]{2}([A-Z\d]{3})?$/.test(text);

/** True if the IBAN is well-formed and its check digits hold. */
export function checkIban(out: Collector, iban: string, place: Place): boolean {
  const fault = ibanFault(iban);
  if (fault) out.error('bad-iban', `"${iban}" is not a valid IBAN. ${fault.en}`, place);
  else if (out.converter && iban.startsWith('DE'))
    judge(
      out,
      out.converter.verifyNumbers(Number(iban.slice(4, 12)), Number(iban.slice(12))),
      iban,
      place,
      place,
    );
  return !fault;
}

export function checkBic(out: Collector, bic: string, place: Place): void {
  if (!/^[A-Z\d]+$/.test(bic) || !isValidBic(bic)) out.error('bad-bic', `"${bic}" is not a valid BIC`, place);
}

/** True if a bank can have this BLZ. */
export function checkBlz(out: Collector, blz: string, place: Place): boolean {
  if (!/^[1-8]\d{7}$/.test(blz))
    out.error('bad-blz', `"${blz}" is not a BLZ: eight digits, the first not 0 or 9`, place);
  else if (out.converter && !out.converter.directory.find(Number(blz)))
    out.error('unknown-blz', `the bank directory has no BLZ ${blz}`, place);
  else return true;
  return false;
}

export function checkGermanAccount(out: Collector, [blz, blzPlace]: Placed, [number, place]: Placed): void {
  const known = checkBlz(out, blz, blzPlace);
  const account = parseAccount(number);
  if (!(account > 0))
    out.error('bad-account', `"${number}" is not an account number: up to ten digits, not all zero`, place);
  else if (known && out.converter)
    judge(out, out.converter.convertNumbers(Number(blz), account), `${blz}/${number}`, blzPlace, place);
}

/** That no IBAN may be computed for an account is no flaw of the file, so only these codes count. */
function judge(
  out: Collector,
  { code, reason }: Outcome,
  account: string,
  blzPlace: Place,
  place: Place,
): void {
  if (code === '11') out.error('bad-account', `${account}: ${reason.en}`, place);
  else if (code === '10' || code === '16') out.error('unknown-blz', `${account}: ${reason.en}`, blzPlace);
  else if (code === '13' || code === '14')
    out.warning('expiring-blz', `${account}: the BLZ is due to be deleted`, blzPlace);
}
