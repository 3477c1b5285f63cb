const ERROR_CELL = {
  en: 'The cell holds no usable value, but an error such as #N/A.',
  de: 'Die Zelle mit BLZ, Kontonummer oder IBAN enthält keinen verwertbaren Wert, sondern einen Fehler wie #NV.',
} as const;

/** Why a record cannot be read: the code it gets, the field at fault, and the cause for operators and for customers. */
export const FAULTS = {
  'foreign-country': {
    code: '50',
    field: 'Satzart',
    en: 'The country is not DE; only German accounts are converted.',
    de: 'Das Land ist nicht DE; umgestellt werden nur deutsche Konten.',
  },
  'foreign-iban': {
    code: '50',
    field: 'IBAN',
    en: 'The IBAN is not a German one.',
    de: 'Die IBAN ist keine deutsche.',
  },
  'bad-iban': {
    code: '11',
    field: 'IBAN',
    en: 'This is neither empty, zeros, DE with two check digits, nor the IBAN of this account.',
    de: 'Die bisherige IBAN ist unvollständig oder gehört nicht zu BLZ und Kontonummer.',
  },
  'bad-iban-check-digits': {
    code: '11',
    field: 'IBAN',
    en: "The IBAN's check digits do not match its BLZ and account number.",
    de: 'Die Prüfziffern der bisherigen IBAN passen nicht zu BLZ und Kontonummer.',
  },
  'bad-blz': {
    code: '10',
    field: 'BLZ',
    en: 'A BLZ has eight digits.',
    de: 'Die BLZ fehlt oder besteht nicht aus acht Ziffern.',
  },
  'rounded-blz': {
    code: '10',
    field: 'BLZ',
    en: 'A spreadsheet has rounded it to scientific notation; format the column as text and export again.',
    de: 'Eine Tabellenkalkulation hat die BLZ gerundet. Bitte die Spalte als Text formatieren.',
  },
  'bad-account': {
    code: '11',
    field: 'Kontonummer',
    en: 'An account number has one to ten digits.',
    de: 'Die Kontonummer fehlt oder besteht nicht aus höchstens zehn Ziffern.',
  },
  'rounded-account': {
    code: '11',
    field: 'Kontonummer',
    en: 'A spreadsheet has rounded it to scientific notation; format the column as text and export again.',
    de: 'Eine Tabellenkalkulation hat die Kontonummer gerundet. Bitte die Spalte als Text formatieren.',
  },
  'account-overflow': {
    code: '11',
    field: 'Kontonummer',
    en: 'The digits continue in the reserve field, so the number is too long or the fields have shifted.',
    de: 'Die Kontonummer reicht in das Reservefeld; sie ist zu lang, oder die Felder sind verschoben.',
  },
  'error-in-blz': { code: '10', field: 'BLZ', ...ERROR_CELL },
  'error-in-account': { code: '11', field: 'Kontonummer', ...ERROR_CELL },
  'error-in-iban': { code: '11', field: 'IBAN', ...ERROR_CELL },
  'cut-off': {
    code: '11',
    field: 'Kontonummer',
    en: 'The record ends early, so digits may be missing.',
    de: 'Der Datensatz endet vorzeitig; es können Ziffern fehlen.',
  },
  'too-long': {
    code: '11',
    field: null,
    en: 'The record continues after its last field. In CSV, put text that holds the delimiter in quotation marks.',
    de: 'Der Datensatz ist zu lang oder hat zu viele Spalten.',
  },
  'bad-quotes': {
    code: '11',
    field: null,
    en: 'A quotation mark is not closed, or is inside a cell.',
    de: 'Ein Anführungszeichen ist nicht geschlossen oder steht mitten in einer Zelle.',
  },
} as const;

export type FaultName = keyof typeof FAULTS;
