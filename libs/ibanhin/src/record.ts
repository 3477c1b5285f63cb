import { Layout, alpha, numeric } from 'ibanwerk/files';
import type { FaultName } from './faults.js';
import type { Doubts } from './outcomes.js';

/** The record of IBANHIN, IBANRUECK and IBANRFREMD (Deutsche Kreditwirtschaft, 22 April 2013). */
export const RECORD = new Layout(145, {
  country: alpha(1, 2), // 1
  user: alpha(3, 7), // 2
  reference: alpha(8, 37), // 3
  oldBic: alpha(38, 48), // 4
  oldIban: alpha(49, 52), // 5a: country and check digits
  blz: numeric(53, 60), // 5b
  account: numeric(61, 70), // 5c
  reserve: alpha(71, 90), // 6
  bic: alpha(91, 101), // 7
  iban: numeric(102, 123), // 8: zeros where there is none
  code: alpha(144, 145), // 10
});

export type FieldName = keyof typeof RECORD.fields;

/** The same fields in CSV form. The eleventh column is field 9, a reserve. */
export const COLUMNS: Readonly<Record<FieldName, number>> = {
  country: 0,
  user: 1,
  reference: 2,
  oldBic: 3,
  oldIban: 4,
  blz: 5,
  account: 6,
  reserve: 7,
  bic: 8,
  iban: 9,
  code: 11,
};

export type Fields = Readonly<Record<FieldName, string>>;

export function mapFields(valueOf: (name: FieldName) => string): Fields {
  const fields = {} as Record<FieldName, string>;
  for (const name in COLUMNS) fields[name as FieldName] = valueOf(name as FieldName);
  return fields;
}

export const BLANK_RECORD: Fields = mapFields((name) => (name === 'country' ? 'DE' : ''));

/** A record of any form, as it was read. */
export interface Entry extends Doubts {
  readonly line: number;
  /** Decoded, and without quotes or outer blanks. */
  readonly fields: Fields;
  /** What the answer repeats. Only the form that read it can write it. */
  readonly sent: readonly string[];
  /** Set if the record's shape is wrong, whatever its fields hold. */
  readonly fault?: FaultName;
  /** Set if a cell that is needed holds the error of a formula. */
  readonly errorCell?: FaultName;
  /** Of a CSV list, the row as it stands in the file. */
  readonly text?: string;
}
