// The table that tells a source system what the BZSt answered: in the outbox, and from `reports results`.
import { csvLine } from 'ibanwerk/files';
import { describeReturnCode } from 'ibanwerk/kowa';
import type { ReportDataEntity } from './report-data.entity.js';
import type { ReportEntity } from './report.entity.js';

export interface ReportResult
  extends
    Readonly<Pick<ReportEntity, 'kind' | 'state' | 'returnCode'>>,
    Readonly<
      Partial<Pick<ReportEntity, 'refUuid'> & Pick<ReportDataEntity, 'idNr' | 'kdOrdBegriff' | 'iban'>>
    > {
  readonly meldUuid: string;
}

/** Programs read this table: add columns at its end only. Without the byte-order mark, Excel misreads umlauts. */
export const RESULT_HEADER =
  '\ufeffIdNr;KdOrdBegriff;IBAN;MeldUUID;State;AllgRC;Meaning;AnsweredAt;Kind;RefUUID\r\n';

const CANCELLED = 'The report has since been cancelled by a Storno.';

/** One line for each report. */
export function resultLines(reports: readonly ReportResult[], answeredAt: Date): string {
  const time = answeredAt.toISOString();
  let last = { code: '', meaning: '', cells: '' };
  return reports
    .map(({ idNr, kdOrdBegriff, iban, meldUuid, state, returnCode, kind, refUuid }) => {
      const code = returnCode ?? '';
      const meaning = state === 'cancelled' ? CANCELLED : describeReturnCode(code).meaning.en;
      if (last.code !== code || last.meaning !== meaning)
        last = { code, meaning, cells: csvLine([code, meaning]) };
      // The other cells hold only our own words, and need no quoting.
      const person = csvLine([idNr ?? '', kdOrdBegriff ?? '', iban ?? '']);
      return `${person};${meldUuid};${state};${last.cells};${time};${kind};${refUuid ?? ''}\r\n`;
    })
    .join('');
}
