import { InputError, type Place } from './problem.js';

export interface Limits {
  /** An input file, after gzip or zip. */
  readonly inputBytes: number;
  readonly lineBytes: number;
  /** An xlsx file, unpacked. */
  readonly xlsxBytes: number;
  /** An xls, ods or HTML workbook, unpacked. These are read in memory. */
  readonly otherWorkbookBytes?: number;
  readonly xmlDepth: number;
}

const KIB = 1024;
const MIB = 1024 * KIB;
const GIB = 1024 * MIB;

export const OTHER_WORKBOOK_BYTES = 32 * MIB;

export const DEFAULT_LIMITS: Limits = {
  inputBytes: 4 * GIB,
  lineBytes: 64 * KIB,
  xlsxBytes: 256 * MIB,
  otherWorkbookBytes: OTHER_WORKBOOK_BYTES,
  xmlDepth: 64,
};

/** Validating against an XSD reports no more problems than this. */
export const MAX_SCHEMA_PROBLEMS = 1000;

const EXCESS: Record<keyof Limits, (limit: number) => string> = {
  inputBytes: (limit) => `the file, unpacked, is larger than ${formatBytes(limit)}`,
  lineBytes: (limit) => `the line is longer than ${formatBytes(limit)}`,
  xlsxBytes: (limit) => `the workbook, unpacked, is larger than ${formatBytes(limit)}`,
  otherWorkbookBytes: (limit) =>
    `the workbook, unpacked, is larger than ${formatBytes(limit)}; a larger one is read as xlsx or CSV`,
  xmlDepth: (limit) => `elements are nested deeper than ${limit}`,
};

export function limitExceeded(file: string, limits: Limits, name: keyof Limits, place?: Place): InputError {
  const limit = limits[name] ?? OTHER_WORKBOOK_BYTES;
  return new InputError(file, 'limit', `${EXCESS[name](limit)} (setting limits.${name})`, place);
}

export function formatBytes(bytes: number): string {
  for (const [unit, size] of Object.entries({ GiB: GIB, MiB: MIB, KiB: KIB })) {
    if (bytes >= size) return `${Number((bytes / size).toFixed(1))} ${unit}`;
  }
  return `${bytes} bytes`;
}
