import {
  ibanFault,
  isValidBic,
  normalizeBic,
  parseAccount,
  splitGermanIban,
  type Converter,
  type Outcome,
} from 'ibanwerk/accounts';
import type { Place } from 'ibanwerk/files';
import type { Collector } from './collector.js';
import type { Account } from './model.js';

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

/** The directory's BIC for a German IBAN, if the account gives another. Null if they agree, or nothing is known. */
export function correctedBic({ iban = '', bic }: Account, converter: Converter): string | null {
  const parts = bic ? splitGermanIban(iban) : null;
  if (!bic || !parts) return null;
  const listed = converter.directory.find(Number(parts.blz))?.bic;
  const wanted = converter.verifyNumbers(Number(parts.blz), Number(parts.account)).bic;
  return normalizeBic(bic) === listed || normalizeBic(bic) === wanted ? null : wanted;
}

/** Only a warning within one institution: the directory keeps one BIC for a BLZ, and a branch may have its own. */
export function checkBicOfIban(out: Collector, account: Account, placeOf: () => Place): void {
  const { bic = '', iban = '' } = account;
  const wanted = out.converter && isValidBic(bic) && !ibanFault(iban) && correctedBic(account, out.converter);
  if (!wanted) return;
  const message = `the BIC is ${bic}, but the bank directory has ${wanted} for this IBAN`;
  out[bic.slice(0, 4) === wanted.slice(0, 4) ? 'warning' : 'error']('other-bic', message, placeOf());
}

export const ACCOUNT_CONFLICT = 'the IBAN is not that of the BLZ and number beside it';

/** Whether the BLZ and number beside an IBAN are another account. Without a converter, whether they may be. */
export function isAccountConflict(
  { iban, country, bankCode, number }: Account,
  converter?: Converter,
): boolean {
  if (!iban || country !== 'DE' || !bankCode || !number) return false;
  if (iban.slice(4) === bankCode + number.padStart(10, '0')) return false;
  return !converter || converter.convert(bankCode, number).iban !== (converter.verify(iban).iban ?? iban);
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
