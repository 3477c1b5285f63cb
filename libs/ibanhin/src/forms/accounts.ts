import { normalizeIban } from 'ibanwerk/accounts';
import type { Problem, Source } from 'ibanwerk/files';
import { spells } from '../account-fields.js';
import { BLANK_RECORD } from '../record.js';
import { toRaw } from './byte-text.js';
import { quote } from './csv.js';
import type { Reader } from './form.js';

/** An account that was found in a file of another kind, such as a payment run. */
export interface FoundAccount {
  readonly reference: string;
  readonly blz: string;
  readonly account: string;
  /** Where the file has one, too. */
  readonly iban?: string | null;
  /** Where it stands in its file; by default its place in the sequence. */
  readonly line?: number | null;
}

/** Takes the accounts out of a file. What else it finds amiss, it may `remark`. */
export type AccountFinder = (
  file: Source,
  remark: (found: Problem) => void,
) => AsyncIterable<FoundAccount> | Iterable<FoundAccount>;

const BATCH_RECORDS = 5000;

/** Presents accounts as the IBANHIN in CSV form that their owner might have sent. */
export function readerOf(file: Source, find: AccountFinder): Reader {
  return {
    form: {
      kind: 'csv',
      delimiter: ';',
      lineEnd: '\r\n',
      encoding: { charset: 'utf-8', bom: false },
      gzip: false,
    },
    async read(visitor) {
      const accounts = find(file, (found) => visitor.remark?.(found));
      let count = 0;
      for await (const { reference, blz, account, iban, line } of accounts) {
        count++;
        const oldIban = iban && spells(iban, blz, account) ? normalizeIban(iban).slice(0, 4) : '';
        const fields = { ...BLANK_RECORD, reference, oldIban, blz, account };
        const sent = [
          '"DE"',
          '',
          textCell(reference),
          '',
          oldIban && textCell(oldIban),
          numberCell(blz),
          numberCell(account),
          '',
        ];
        visitor.record({ line: line ?? count, fields, sent });
        if (count % BATCH_RECORDS === 0) await visitor.pause?.();
      }
      await visitor.pause?.();
    },
  };
}

const textCell = (text: string): string => quote(toRaw(text));
const numberCell = (text: string): string => (/^\d*$/.test(text) ? text : textCell(text));
