// A list whose columns happen to stand where those of IBANHIN do must not be answered as IBANHIN: its header would be
// dropped, and its last columns overwritten.
import { DELIMITERS, accountHeader } from 'ibanwerk/files';
import { COLUMNS } from '../record.js';
import { cellTexts } from './csv.js';

const WIDTH = COLUMNS.code + 1;
const FIRST_FIELD = /^(satzart|lk|feld\W*1|1)$/i;
const LAST_FIELDS = /^$|^\d|reserve|bic|iban|code|kz\b|kennz|status|fehler|ergebnis|feld/i;

/** Whether the line names the columns of a list, and not the fields of the procedure. `record` is a line below it. */
export function isListHeader(line: string, record: string): boolean {
  return DELIMITERS.some((delimiter) => {
    const cells = cellTexts(line, delimiter);
    const roles = cells
      .map((cell) => accountHeader(cell))
      .map((said) => (said?.owner === '' ? said.role : null));
    const hasPair = roles.includes('blz') && roles.includes('account');
    const width = cellTexts(record, delimiter).length;
    if (cells.filter(Boolean).length < 2 || width < 2 || !(hasPair || roles.includes('iban'))) return false;

    const areInPlace = !hasPair || (roles[COLUMNS.blz] === 'blz' && roles[COLUMNS.account] === 'account');
    const endsAlike = cells.slice(COLUMNS.reserve).every((cell) => LAST_FIELDS.test(cell));
    const isWhole = FIRST_FIELD.test(cells[0] ?? '') || width === WIDTH;
    return !(areInPlace && endsAlike && isWhole && cells.slice(WIDTH).join('') === '');
  });
}

/** Whether columns 9 to 12, which the answer fills, hold anything but an earlier answer. */
export function hasOwnColumns(line: string, delimiter: string): boolean {
  const [bic = '', iban = '', reserve = '', code = ''] = cellTexts(line, delimiter).slice(COLUMNS.bic);
  return !(
    /^([A-Z]{6}[A-Z\d]{2,5}|0*)$/.test(bic) &&
    /^([A-Z]{2}\d\d.*|(DE)?[0 ]*)$/i.test(iban) &&
    /^0*$/.test(reserve) &&
    /^\d{0,2}$/.test(code)
  );
}
