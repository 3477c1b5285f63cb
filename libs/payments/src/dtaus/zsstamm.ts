/** The banks that a Zentralstelle serves: the guidelines for service centres, Anlage 2. */
import { alpha, numeric, readHead } from 'ibanwerk/files';
import { checkBlz } from '../account-checks.js';
import type { Collector } from '../collector.js';
import { parseDate } from '../dates.js';
import type { Format } from '../format.js';
import { ebcdicIf } from '../records/ebcdic.js';
import { Fields, quoted, type FieldsOf } from '../records/fields.js';
import { readRecords, type FixedRecord, type Framing, type RecordReader } from '../records/framing.js';
import { RecordLayout } from '../records/layout.js';
import { readBlocks } from '../records/text.js';

const LENGTH = 80;

const LEADER = new RecordLayout(LENGTH, {
  number: ['A 2-3', numeric(2, 3)],
  content: ['A 5-80', alpha(5, 80)],
});
const BANK = new RecordLayout(LENGTH, { blz: ['B 2-9', numeric(2, 9)] });
const TRAILER = new RecordLayout(LENGTH, {
  leaders: ['Z 2-7', numeric(2, 7)],
  banks: ['Z 9-14', numeric(9, 14)],
});

const LEADER_FIELDS: Record<string, readonly [label: string, places: number]> = {
  '01': ['Sender', 8],
  '02': ['Previous sender', 8],
  '03': ['Created on', 8],
  '04': ['Last change service', 7],
  '05': ['Institution', 26],
  '06': ['Institution, second line', 26],
  '07': ['Street', 26],
  '08': ['Post box', 8],
  '09': ['Postcode', 5],
  '10': ['Town', 21],
  '11': ['Remarks', 52],
};
const CREATED_ON = '03';

const START = /^(?:(?:VOL|HDR)\d.{76}[\r\n\x85]*)*A01 \S/s;

const FRAMING: Framing = {
  start: /A\d\d |B\d{8} |Z\d{6} \d{6}/,
  lengthAt: () => LENGTH,
  filler: /(?:VOL|HDR|EOF|EOV)\d.{76}/,
};

class ZsstammReader implements RecordReader {
  private leaders = 0;
  private banks = 0;
  private closed = false;

  constructor(private readonly out: Collector) {}

  read(record: FixedRecord): void {
    if (this.closed || (record.text[0] === 'A' && this.banks > 0))
      this.out.error('record-order', 'the records must come in the order A, B, Z', { line: record.number });
    if (record.text[0] === 'A') this.leader(Fields.read(LEADER, record, this.out));
    else if (record.text[0] === 'B') this.bank(Fields.read(BANK, record, this.out));
    else this.trailer(Fields.read(TRAILER, record, this.out));
  }

  end(): void {
    if (!this.closed) this.out.error('no-trailer', 'the file has no record Z; it may be cut off');
  }

  private leader(a: FieldsOf<typeof LEADER>): void {
    this.leaders++;
    const { number, content } = a.values;
    const field = LEADER_FIELDS[number];
    if (!field) return a.error('number', 'bad-value', `there is no field ${number}`);
    const [label, places] = field;
    if (content.length > places)
      a.warning('content', 'too-long', `field ${number} holds ${places} characters`);
    // The guidelines say TTMMJJ, and their example has a year of four digits.
    const date =
      number === CREATED_ON ? (parseDate(content, 'DDMMYY') ?? parseDate(content, 'DDMMYYYY')) : undefined;
    if (date === null)
      a.error('content', 'bad-date', `${quoted(content)} is not a date (DDMMYY or DDMMYYYY)`);
    if (content !== '') this.out.fact(label, date ?? content);
  }

  private bank(b: FieldsOf<typeof BANK>): void {
    this.banks++;
    const bankCode = b.values.blz;
    checkBlz(this.out, bankCode, b.place('blz'));
    this.out.add({
      type: 'account',
      line: b.line,
      party: { name: '', account: { country: 'DE', bankCode } },
    });
  }

  private trailer(z: FieldsOf<typeof TRAILER>): void {
    z.checkTotal('leaders', 'the number of A records', this.leaders);
    z.checkTotal('banks', 'the number of B records', this.banks);
    this.closed = true;
  }
}

export const ZSSTAMM: Format = {
  id: 'zsstamm',
  title: 'ZSSTAMM, the banks of a Zentralstelle',
  recognise: ({ bytes, text }) => START.test(text) || ebcdicIf(START, bytes) !== undefined,
  async *read(source, out) {
    const charset = ebcdicIf(START, await readHead(source, 1024));
    yield* readRecords(readBlocks(source, LENGTH, out, charset), FRAMING, out, new ZsstammReader(out));
  },
};
