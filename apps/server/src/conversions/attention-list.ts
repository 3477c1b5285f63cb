import { maskIban, type StatusCode } from 'ibanwerk/accounts';
import type { AttentionRecord } from 'ibanwerk/ibanhin';
import { maskNumber, maskWithin } from '../api/masks.js';
import { copyRows, type CopyValue } from '../database/copy.js';
import type { Tx } from '../database/sql.js';
import { storable } from '../reports/storable.js';

/** By code, so that millions of code 49 crowd out nothing else. The answer files hold every record. */
export const MOST_PER_CODE = 10_000;

const COLUMNS = [
  'conversion_id',
  'line',
  'reference',
  'blz',
  'account',
  'code',
  'reason_de',
  'reason_en',
  'iban',
  'bic',
];

const short = (text: string): string => storable(text.slice(0, 100));

/** Keeps the records of one conversion that need attention, masked. */
export class AttentionList {
  omitted = 0;
  private readonly counts = new Map<StatusCode, number>();

  constructor(
    private readonly tx: Tx,
    private readonly conversionId: string,
  ) {}

  add(records: readonly AttentionRecord[]): Promise<void> {
    const kept: CopyValue[][] = [];
    for (const record of records) {
      const count = this.counts.get(record.code) ?? 0;
      this.counts.set(record.code, count + 1);
      if (count < MOST_PER_CODE) kept.push(this.rowOf(record));
      else this.omitted++;
    }
    return copyRows(this.tx, 'conversion_records', COLUMNS, kept);
  }

  private rowOf({ line, reference, blz, account, code, reason, iban, bic }: AttentionRecord): CopyValue[] {
    const sent = [maskWithin(reference), maskWithin(blz), maskNumber(account)].map(short);
    return [this.conversionId, line, ...sent, code, reason.de, reason.en, iban && maskIban(iban), bic];
  }
}
