import { hash } from 'node:crypto';
import type { CheckedRow, RawReport, ReportField } from 'ibanwerk/kowa';
import { storable } from '../../../platform/database/storable.js';

// FROZEN. Each stored report has a fingerprint that was computed by this file, and an import knows an unchanged row by
// it alone. If the same row ever gives another fingerprint, the next stock goes to the BZSt again in full. So a new
// field of reports must not be added to these lists, and nothing here may be reordered. A test pins the results.

/** The values that make a report what it is. */
const CONTENT_FIELDS = [
  'idNr',
  'birthDate',
  'lastName',
  'firstName',
  'iban',
  'bic',
  'reason',
  'kdOrdBegriff',
] as const satisfies ReportField[];

/** The fields, as written, of a row that could not be split into fields with certainty. */
const WRITTEN_FIELDS: (keyof RawReport)[] = [
  'idNr',
  'birthDate',
  'lastName',
  'firstName',
  'iban',
  'bic',
  'blz',
  'account',
  'kdOrdBegriff',
  'reason',
  'refUuid',
  'createdAt',
];

/** Enough to find and recognise a refused value, and well within what an index takes. */
const MAX_KEPT_CHARACTERS = 100;

const FINGERPRINT_HEX_DIGITS = 32;

export interface RowWithCells extends CheckedRow {
  /** The row as it stands in its file. */
  readonly cells?: readonly string[];
}

const isUnreadable = (row: CheckedRow): boolean => row.problems[0]?.code === 'unreadable-row';

/** A field's value as it would be sent or, if a check refused it, as it was written. */
export function keptValue(row: CheckedRow, field: (typeof CONTENT_FIELDS)[number]): string | null {
  const value = row.values[field] ?? (field === 'iban' ? row.proposed?.iban : null);
  if (value || row.report || isUnreadable(row)) return value ?? null;
  if (row.kind === 'storno' && field !== 'kdOrdBegriff') return null;
  return storable(row.raw[field].slice(0, MAX_KEPT_CHARACTERS)) || null;
}

function contentOf(row: RowWithCells): unknown[] {
  const { raw, values } = row;
  if (isUnreadable(row))
    return [row.cells, Object.fromEntries(WRITTEN_FIELDS.map((field) => [field, raw[field]]))];
  const accountWithoutIban = row.kind === 'iban' && !values.iban && !row.proposed;
  return [
    CONTENT_FIELDS.map((field) => keptValue(row, field)),
    values.refUuid ?? raw.refUuid,
    accountWithoutIban ? [raw.blz, raw.account] : null,
  ];
}

/** In hexadecimal. Equal for rows that say the same, however they are spelled, whenever they were made, and valid or not. */
export function fingerprintOf(row: RowWithCells): string {
  return hash('sha256', JSON.stringify(contentOf(row))).slice(0, FINGERPRINT_HEX_DIGITS);
}
