import { fileKind } from 'ibanwerk/files';
import type { Head } from './format.js';

/** The types of SWIFT's MT messages, by a field that only they have. They all start with field 20. */
const MT_TYPES: readonly (readonly [RegExp, string])[] = [
  [/^:(34F|13D?):/m, 'an MT942 report of transactions'],
  [/^:60[FM]:/m, 'an MT940 statement of account'],
  [/^:62F:/m, 'an MT941 report of balances'],
  [/^:28D:/m, 'an MT101 request for transfers'],
  [/^:23B:/m, 'an MT103 transfer'],
];

const OTHERS: readonly (readonly [RegExp, string])[] = [
  [/^\{1:[FAL]\d\d/, 'a SWIFT MT message'],
  [/^(UNA.{6}\s*)?UNB\+/, 'an EDIFACT interchange'],
  [/^ISA.{100}/, 'an ANSI X12 interchange'],
  [/^OFXHEADER:|^<.*<\??OFX[\s>]|^<OFX>/s, 'an OFX statement'],
  [/^!(Type|Account|Option)\b/, 'a QIF file'],
  [/^01,[^,\n]*,[^,\n]*,\d{6},\d{4},.*\/\s*^02,/ms, 'a BAI2 statement'],
  [/^0{5}\d{9}05[ D] {7}/, 'a Belgian CODA statement'],
  [/^101[ \d]{20}\d{6}.{5}094101/, 'a NACHA file'],
];

/** The messages whose later versions are read, with the first of these. */
const FIRST_VERSIONS: Readonly<Record<string, string>> = {
  'pain.001': 'pain.001.001.02',
  'pain.002': 'pain.002.001.03',
  'pain.008': 'pain.008.001.02',
};

/** Why the file is refused, if it is of a format that is known and not read. */
export function unreadFormatIn({ bytes, text }: Head): string | null {
  if (/(^|\{4:\s*):20:/m.test(text) && /^:\d\d[A-Z]?:.*\s+:\d\d[A-Z]?:/m.test(text)) {
    const name = MT_TYPES.find(([field]) => field.test(text))?.[1] ?? 'a SWIFT MT message';
    const instead = name.includes('MT94') ? '; ask the bank for camt.053 or camt.052' : '';
    return `this is ${name}, which ibanwerk does not read${instead}`;
  }
  const [, version, message = ''] =
    /^<.*?xmlns[^=]*=\s*["'][^"']*\b(([a-z]{4}\.\d{3})\.\d{3}\.\d\d)/s.exec(text) ?? [];
  if (version) {
    const first = FIRST_VERSIONS[message];
    if ((first && version.slice(-2) >= first.slice(-2)) || /^camt\.05[234]$/.test(message))
      return `the namespace is that of ${version}, but the file has no root element of that message`;
    return `this is an ISO 20022 message ${version}, which ibanwerk does not read${first ? `; it reads ${first} and later` : ''}`;
  }
  const kind = fileKind(bytes);
  if (kind.is === 'zip')
    return 'this is a workbook, a damaged zip archive, or one of several files that are no camt or pain.002 messages; give each file by itself';
  // That a file is XML does not yet say what it is.
  const general = kind.is === 'other' && !text.startsWith('<') ? kind.name : undefined;
  const name = OTHERS.find(([start]) => start.test(text))?.[1] ?? general;
  return name ? `this is ${name}, which ibanwerk does not read` : null;
}
