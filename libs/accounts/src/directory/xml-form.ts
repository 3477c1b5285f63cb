import { readXmlRecords, type Limits, type Source, type XmlElement } from 'ibanwerk/files';
import type { Edition } from './directory.js';
import { COLUMNS, type BankList } from './records.js';

export type Validity = Pick<Edition, 'validFrom' | 'validUntil'>;

const isRecord = (element: XmlElement): boolean => element.name === 'BLZEintrag';

/** Reads the XML form (BLZDat or BLZDat2), the only one that states its dates. Empty fields have no element. */
export async function readXmlForm(source: Source, list: BankList, limits: Limits): Promise<Validity> {
  let header: XmlElement | undefined;
  for await (const elements of readXmlRecords(source, isRecord, limits)) {
    for (const element of elements) {
      if (isRecord(element)) {
        const extended = element.child(COLUMNS.rule.element) !== undefined;
        list.add(element.line, extended, (column) => element.value(column.element) ?? '');
      } else {
        header = element.child('FileHdr');
      }
    }
  }
  return {
    validFrom: dateOf(header?.child('ValidFrom'), list),
    validUntil: dateOf(header?.child('ValidTill'), list),
  };
}

function dateOf(element: XmlElement | undefined, list: BankList): string | null {
  if (!element) return null;
  const date = element.text.trim().slice(0, 10);
  // A day that does not exist, such as 30 February, does not survive the round trip.
  if (new Date(date).toJSON()?.slice(0, 10) === date) return date;
  throw list.damage(element.line, `expected a date such as 2025-09-08 in ${element.name}, found "${date}"`);
}
