import { STATUS, STATUS_CODES, type Status, type StatusCode, type Text } from 'ibanwerk/accounts';
import type { CodeCounts } from 'ibanwerk/ibanhin';

export function explainCode(code: StatusCode): { code: StatusCode; kind: Status['kind']; meaning: Text } {
  const { kind, de, en } = STATUS[code];
  return { code, kind, meaning: { de, en } };
}

export function countKind(codes: CodeCounts, kind: Status['kind']): number {
  return STATUS_CODES.reduce((sum, code) => sum + (STATUS[code].kind === kind ? (codes[code] ?? 0) : 0), 0);
}

export function addCounts(a: CodeCounts, b: CodeCounts): CodeCounts {
  const occurring = STATUS_CODES.filter((code) => code in a || code in b);
  return Object.fromEntries(occurring.map((code) => [code, (a[code] ?? 0) + (b[code] ?? 0)]));
}

/** `3 records (code 00: 2, code 11: 1)` */
export function describeCounts(records: number, codes: CodeCounts): string {
  const counts = STATUS_CODES.flatMap((code) => (codes[code] ? `code ${code}: ${codes[code]}` : []));
  return `${records} ${records === 1 ? 'record' : 'records'}${counts.length > 0 ? ` (${counts.join(', ')})` : ''}`;
}
