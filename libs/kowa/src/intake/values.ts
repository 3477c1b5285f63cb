import type { Environment } from 'ibanwerk/elma';
import { describeCharacter, outsideDin91379 } from '../din91379.js';
import { hasIdNrStructure, idNrCheckDigit } from '../idnr.js';
import type { LeermeldungReason } from '../report.js';
import { isGarbled } from './garbled-text.js';
import { Refusal, quote } from './problems.js';

const SCIENTIFIC = /^(\d)(?:[.,](\d+))?E\+?(\d+)$/i;
const GROUPED = /^\d{1,3}([.,'])\d{3}(\1\d{3})*$/;

/** A number without what people and spreadsheets add: blanks, thousands marks, `,00`, a leading apostrophe. */
export function readNumber(text: string): string | Refusal {
  if (/^\d+$/.test(text)) return text;
  const [, first = '', rest = '', exponent] = SCIENTIFIC.exec(text) ?? [];
  // Exact only if it shows every digit.
  if (rest.length === Number(exponent)) return first + rest;
  if (exponent)
    return new Refusal(
      'spoiled-by-spreadsheet',
      `a spreadsheet has rounded the number to ${quote(text)}; format the column as text and export it again`,
    );
  const plain = text.replace(/^'|\s|[.,]00?$/g, '');
  return GROUPED.test(plain) ? plain.replace(/\D/g, '') : plain;
}

function idNrFault(digits: string): string | null {
  if (!/^\d{11}$/.test(digits)) return 'does not consist of 11 digits';
  if (idNrCheckDigit(digits) !== Number(digits[10])) return 'has a wrong check digit';
  if (hasIdNrStructure(digits)) return null;
  return 'is not an IdNr: of the first ten digits exactly one must repeat, two or three times and never three in a row';
}

export function readIdNr(text: string, environment: Environment): string | Refusal {
  const digits = readNumber(text);
  if (digits instanceof Refusal) return digits;
  const fault = idNrFault(digits);
  // Only test numbers start with the zero that a spreadsheet drops.
  if (fault && environment === 'TEST' && !idNrFault(`0${digits}`)) return `0${digits}`;
  if (fault) return new Refusal('idnr-invalid', `${quote(text)} ${fault}`);
  if (digits.startsWith('0') && environment !== 'TEST')
    return new Refusal(
      'idnr-test-number',
      `${quote(text)} is a test number, valid only in the environment TEST`,
    );
  return digits;
}

const CELL_ERROR = /^#(N\/A|NV|(NAME|REF|BEZUG|VALUE|WERT|NUM|ZAHL|DIV\/0)[!?]|#{3,})$/;

/** Nearly all texts consist of these, which none of the rules below concerns. */
const PLAIN = /^[ -"$-~À-ÂÄÆ-ÿ]*$/;

/** A name or reference in NFC. Nothing is cut or replaced. Returns all that is wrong with it. */
export function readText(text: string, most: number): string | Refusal[] {
  if (text.length <= most && PLAIN.test(text)) return text;
  const composed = text.normalize('NFC');
  if (CELL_ERROR.test(composed))
    return [new Refusal('spoiled-by-spreadsheet', `${quote(text)} is a spreadsheet's error value`)];
  if (isGarbled(composed))
    return [
      new Refusal('text-garbled', `${quote(text)} looks like UTF-8 that was read in another character set`),
    ];
  const refusals: Refusal[] = [];
  const outside = outsideDin91379(composed).slice(0, 5).map(describeCharacter);
  if (outside.length > 0)
    refusals.push(
      new Refusal('text-characters', `DIN 91379 does not allow ${outside.join(', ')} in ${quote(text)}`),
    );
  if (composed.length > most)
    refusals.push(
      new Refusal(
        'text-too-long',
        `${quote(text)} has ${composed.length} characters, but ${most} are allowed`,
      ),
    );
  return refusals.length > 0 ? refusals : composed;
}

/** Keys and names of the handbook's table 8, without blanks and hyphens. */
const REASONS = new Map<string, LeermeldungReason>([
  ['AUFHE', 'AUFHE'],
  ['AUFHEBUNG', 'AUFHE'],
  ['IBMN', 'IBMN'],
  ['IBANMELDUNGNICHTMÖGLICH', 'IBMN'],
]);

export function readReason(text: string): LeermeldungReason | Refusal {
  const reason = REASONS.get(text.normalize('NFC').toUpperCase().replace(/[\s-]/g, ''));
  return reason ?? new Refusal('reason-invalid', `${quote(text)} is neither AUFHE nor IBMN`);
}

const UUID = /^\{?([0-9a-f]{8})-?([0-9a-f]{4})-?([1-5][0-9a-f]{3})-?([89ab][0-9a-f]{3})-?([0-9a-f]{12})\}?$/;

/** Also as databases and Windows print it: without hyphens, or in braces. */
export function readRefUuid(text: string): string | Refusal {
  const groups = UUID.exec(text.toLowerCase())?.slice(1);
  return (
    groups?.join('-') ?? new Refusal('ref-uuid-invalid', `${quote(text)} is not a UUID of versions 1 to 5`)
  );
}
