import type * as Ibantools from 'ibantools';
import { lazyModule } from 'ibanwerk/files';
import type { Text } from './text.js';

const ibantools = lazyModule<typeof Ibantools>('ibantools');

/** Blanks of any kind, and the invisible characters that come along when text is copied from a web page. */
const BLANKS = /[\s\u00ad\u200b-\u200f\u202a-\u202e\u2060]/g;

/** Without blanks, and in upper case. Only ASCII letters change: `ß` must not become a valid `SS`. */
export function compact(text: string): string {
  if (/^[A-Z\d]*$/.test(text)) return text;
  return text.replace(BLANKS, '').replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** The electronic form of an IBAN as people type it: `iban: de89 3704 ...`. Checks nothing. */
export function normalizeIban(text: string): string {
  return compact(text).replace(/^IBAN:?/, '');
}

/** The paper form, in groups of four. */
export function formatIban(iban: string): string {
  return normalizeIban(iban).replace(/.{4}(?!$)/g, '$& ');
}

/** For lists and logs: `DE89**************3000`. Text too short to be an IBAN is hidden whole. */
export function maskIban(text: string): string {
  const iban = normalizeIban(text);
  if (iban.length < 15) return '*'.repeat(iban.length);
  return iban.slice(0, 4) + '*'.repeat(iban.length - 8) + iban.slice(-4);
}

export interface IbanFault extends Text {
  readonly code: 'characters' | 'country' | 'length' | 'format' | 'check-digits';
}

/**
 * Why a normalised IBAN of any country breaks ISO 13616, or null. The text never quotes the IBAN.
 * Whether a German bank and account can exist is for `Converter.verify` to say.
 */
export function ibanFault(iban: string): IbanFault | null {
  if (!/^[A-Z]{2}\d\d[A-Z\d]+$/.test(iban)) {
    return {
      code: 'characters',
      de: 'Eine IBAN besteht aus zwei Buchstaben, zwei Ziffern und weiteren Buchstaben oder Ziffern.',
      en: 'An IBAN is two letters, two digits, and then letters or digits.',
    };
  }
  const country = iban.slice(0, 2);
  const format = formatOf(country);
  if (!format) {
    return {
      code: 'country',
      de: `${country} ist kein Land mit IBAN.`,
      en: `${country} is not a country with IBANs.`,
    };
  }
  if (iban.length !== format.length) {
    return {
      code: 'length',
      de: `Eine IBAN aus ${country} hat ${format.length} Stellen, diese hat ${iban.length}.`,
      en: `An IBAN of ${country} has ${format.length} characters; this one has ${iban.length}.`,
    };
  }
  if (!format.bban.test(iban.slice(4))) {
    return {
      code: 'format',
      de: `Buchstaben und Ziffern stehen nicht dort, wo ${country} sie vorsieht.`,
      en: `Letters and digits are not in the positions that ${country} requires.`,
    };
  }
  if (iban.slice(2, 4) !== checkDigitsOf(country, iban.slice(4))) {
    return {
      code: 'check-digits',
      de: 'Die Prüfziffern der IBAN passen nicht zum Rest.',
      en: 'The check digits of the IBAN do not fit the rest.',
    };
  }
  return null;
}

/** Takes an IBAN as typed. */
export function isValidIban(text: string): boolean {
  return ibanFault(normalizeIban(text)) === null;
}

/** The IBAN countries in the EPC's list of SEPA scheme countries (EPC409-09, version 8.0 of December 2025). */
const SEPA_COUNTRIES: ReadonlySet<string> = new Set(
  `AD AL AT BE BG CH CY CZ DE DK EE ES FI FR GB GI GR HR HU IE IS
   IT LI LT LU LV MC MD ME MK MT NL NO PL PT RO RS SE SI SK SM VA`.split(/\s+/),
);

export function isSepaCountry(country: string): boolean {
  return SEPA_COUNTRIES.has(country);
}

/** Adds the check digits to a country's own account identifier (BBAN). Applies no national rule. */
export function composeIban(country: string, bban: string): string {
  return country + checkDigitsOf(country, bban) + bban;
}

/** BLZ and ten-digit account of a normalised German IBAN; null for anything else. */
export function splitGermanIban(iban: string): { blz: string; account: string } | null {
  return /^DE\d{20}$/.test(iban) ? { blz: iban.slice(4, 12), account: iban.slice(12) } : null;
}

/** The check digits of a German IBAN, 2 to 98, in 32-bit arithmetic. */
export function germanCheckDigits(blz: number, account: number): number {
  const high = (account / 1e5) | 0;
  const low = (account - high * 1e5) | 0;
  // Modulo 97, 10^16 is 62, 10^11 is 5 and 10^6 is 27. "DE00" counts as 131400.
  return 98 - (((blz % 97) * 62 + high * 5 + low * 27 + 131400) % 97);
}

interface Format {
  readonly length: number;
  readonly bban: RegExp;
}

/** Germany is known beforehand, so that most runs never load the other countries. */
const formats = new Map<string, Format | null>([['DE', { length: 22, bban: /^\d+$/ }]]);

function formatOf(country: string): Format | null {
  let format = formats.get(country);
  if (format === undefined) {
    const { chars, bban_regexp: pattern } = ibantools().countrySpecs[country] ?? {};
    format = chars && pattern ? { length: chars, bban: new RegExp(pattern) } : null;
    formats.set(country, format);
  }
  return format;
}

/** ISO 7064, MOD 97-10, with A to Z counting as 10 to 35. */
function checkDigitsOf(country: string, bban: string): string {
  const text = `${bban}${country}00`;
  let remainder = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    remainder = (code < 65 ? remainder * 10 + code - 48 : remainder * 100 + code - 55) % 97;
  }
  return String(98 - remainder).padStart(2, '0');
}

/** Whether ISO 3166 has this code, or SWIFT uses it (XK). */
export function isCountry(code: string): boolean {
  return code === 'DE' || Object.hasOwn(ibantools().countrySpecs, code);
}
