import { decode, readHead, type Source } from 'ibanwerk/files';
import type { Collector } from '../collector.js';
import type { Head } from '../format.js';
import type { Account } from '../model.js';
import { ebcdicIf } from '../records/ebcdic.js';
import type { Fields } from '../records/fields.js';
import { readRecords, type RecordReader } from '../records/framing.js';
import { readBlocks } from '../records/text.js';

/** All records of a CFONB format have one length. */
export interface RecordForm {
  readonly length: number;
  readonly start: RegExp;
  /** Matches the beginning of a file. */
  readonly first: RegExp;
}

const HEAD_BYTES = 64;

export const startsAs = ({ first }: RecordForm, { text, bytes }: Head): boolean =>
  first.test(text) || first.test(decode(bytes.subarray(0, HEAD_BYTES), 'ebcdic-273'));

export async function* readCfonb(
  source: Source,
  form: RecordForm,
  out: Collector,
  reader: RecordReader,
): AsyncGenerator<void> {
  const charset = ebcdicIf(form.first, await readHead(source, HEAD_BYTES));
  const framing = { start: form.start, lengthAt: () => form.length };
  yield* readRecords(readBlocks(source, form.length, out, charset), framing, out, reader);
}

/** The three parts of a RIB. These formats leave out its key, so a slip in them cannot be found. */
export function readRib(record: Fields<'bank' | 'branch' | 'account'>): Account {
  const { bank, branch, account } = record.values;
  for (const name of ['bank', 'branch'] as const) {
    const value = record.values[name];
    if (/^\d{1,4}$/.test(value)) record.warning(name, 'short-rib', `the code ${value} should have 5 digits`);
    else record.digits(name);
  }
  if (!/^[A-Z\d]+$/.test(account))
    record.error('account', 'bad-account', `"${account}" is not an account number`);
  else if (account.length < 11)
    record.warning('account', 'short-rib', `the account number ${account} should have 11 characters`);
  return { country: 'FR', bankCode: bank, branchCode: branch, number: account };
}

/** A warning only: banks take lower case and accents, or replace them (circulaire FBF 88/327). */
export function checkCharacters<Name extends string>(record: Fields<Name>, ...names: NoInfer<Name>[]): void {
  for (const name of names) {
    const character = /[^A-Z\d *./()-]/u.exec(record.values[name])?.[0];
    if (character) record.warning(name, 'character', `"${character}" is not in the CFONB character set`);
  }
}

/** Reports each of these fields that differs from its like in an earlier record. */
export function checkRepeated<Name extends string>(
  record: Fields<Name>,
  earlier: Fields<NoInfer<Name>>,
  names: readonly NoInfer<Name>[],
  severity: 'error' | 'warning' = 'error',
): void {
  for (const name of names) {
    const [value, wanted] = [record.values[name], earlier.values[name]];
    if (value !== wanted)
      record[severity](
        name,
        'header-mismatch',
        `the field holds "${value}", but record ${earlier.line} has "${wanted}"`,
      );
  }
}

export function reportNoTrailer(out: Collector, what: string, line: number, code: string): void {
  out.error(
    'no-trailer',
    `the ${what} that starts at record ${line} has no record ${code}; it may be cut off`,
  );
}

export function reportOrphan(out: Collector, line: number, code: string): void {
  out.error('no-header', `no record ${code} comes before this record`, { line });
}
