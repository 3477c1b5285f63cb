import { InputError, type Place } from './problem.js';

export interface Limits {
  /** An input file, after gzip. */
  readonly inputBytes: number;
  readonly lineBytes: number;
  /** An xlsx file, unpacked. */
  readonly xlsxBytes: number;
  readonly xmlDepth: number;
}

const KIB = 1024;
const MIB = 1024 * KIB;
const GIB = 1024 * MIB;

export const DEFAULT_LIMITS: Limits = {
  inputBytes: 4 * GIB,
  lineBytes: 64 * KIB,
  xlsxBytes: 256 * MIB,
  xmlDepth: 64,
};

const EXCESS: Record<keyof Limits, (limit: number) => string> = {
  inputBytes: (limit) => `the file, unpacked, is larger than ${formatBytes(limit)}`,
  lineBytes: (limit) => `the line is longer than ${formatBytes(limit)}`,
  xlsxBytes: (limit) => `the workbook, unpacked, is larger than ${formatBytes(limit)}`,
  xmlDepth: (limit) => `elements are nested deeper than ${limit}`,
};

export function limitExceeded(file: string, limits: Limits, name: keyof Limits, place?: Place): InputError {
  return new InputError(file, 'limit', `${EXCESS[name](limits[name])} (setting limits.${name})`, place);
}

export function formatBytes(bytes: number): string {
  for (const [unit, size] of Object.entries({ GiB: GIB, MiB: MIB, KiB: KIB })) {
    if (bytes >= size) return `${Number((bytes / size).toFixed(1))} ${unit}`;
  }
  return `${bytes} bytes`;
}
