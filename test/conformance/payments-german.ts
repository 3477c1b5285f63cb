export interface Expectation {
  readonly format: string;
  /** Every error that the file has, as `field code`, in order. */
  readonly errors: readonly string[];
  /** What the problems' messages must hold, such as both figures of a wrong total. */
  readonly says?: readonly string[];
  /** For a file whose `own_first_account` is not the first counterparty's. */
  readonly firstAccount?: 'owner' | 'unchecked';
}

const sound = (format: string): Expectation => ({ format, errors: [] });

/** By the `file` of expected.csv. */
export const GERMAN_FILES: Record<string, Expectation> = {
  'dtaus-tape/jdtaus-bad-create-date.ebcdic': {
    format: 'dtaus-tape',
    errors: ['A7 bad-date'],
    says: ['blank'],
  },
  'dtaus/jdtaus-bad-no-trailer.dta': { format: 'dtaus', errors: ['no-trailer'], says: ['no record E'] },
  'dtaus/jdtaus-extensions-umlauts.dta': sound('dtaus'),
  'dtaus/jdtaus-no-payments.dta': sound('dtaus'),
  'dtaus/king-six-debits.dta': sound('dtaus'),
  'dtaus/king-three-extensions.dta': sound('dtaus'),
  'dtaus/mikezter-one-debit.dta': sound('dtaus'),
  'dtaus/pear-two-credits.dta': sound('dtaus'),
  'dtazv/king-long-purpose.dtazv': sound('dtazv'),
  'dtazv/king-six-payments.dtazv': sound('dtazv'),
  'dtazv/pear-bad-sum.dtazv': { format: 'dtazv', errors: ['Z3 wrong-total'], says: ['358', '357'] },
  'dtazv/pear-two-payments.dtazv': sound('dtazv'),
  'dti/pear-bank-file-GB.dta': sound('dti'),
  'dti/pear-bank-file-LB.dta': sound('dti'),
};
