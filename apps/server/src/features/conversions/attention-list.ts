import { maskIban, type StatusCode } from 'ibanwerk/accounts';
import type { AttentionRecord } from 'ibanwerk/ibanhin';
import { copyRows, type CopyValue } from '../../platform/database/copy.js';
import { columnNames } from '../../platform/database/entities.js';
import type { Tx } from '../../platform/database/sql.js';
import { storable } from '../../platform/database/storable.js';
import { maskNumber, maskWithin } from '../../platform/masks.js';
import { ConversionRecordEntity } from './conversion-record.entity.js';

/** The limit is per code, so that millions of code 49 leave room for the other codes. The answer files hold every record. */
export const MAX_PER_CODE = 10_000;

const COLUMNS = columnNames(ConversionRecordEntity, [
  'conversionId',
  'line',
  'reference',
  'blz',
  'account',
  'code',
  'reasonDe',
  'reasonEn',
  'iban',
  'bic',
]);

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
      if (count < MAX_PER_CODE) kept.push(this.rowOf(record));
      else this.omitted++;
    }
    return copyRows(this.tx, 'conversion_records', COLUMNS, kept);
  }

  private rowOf({ line, reference, blz, account, code, reason, iban, bic }: AttentionRecord): CopyValue[] {
    const sent = [maskWithin(reference), maskWithin(blz), maskNumber(account)].map(short);
    return [this.conversionId, line, ...sent, code, reason.de, reason.en, iban && maskIban(iban), bic];
  }
}
