import { problem } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { causeOfFailure, explainPaymentProblem, explainProblem } from './explain.js';

const causeOf = (code: string, message: string, explain = explainProblem) =>
  explain(problem('error', code, message)).explanation?.cause;

test('in English the cause is the message, so that it is not said twice', () => {
  expect(causeOf('zero-amount', 'the amount is zero')).toEqual({
    de: 'Der Betrag ist null.',
    en: 'the amount is zero',
  });
});

test('the German cause names the columns that were not read', () => {
  expect(causeOf('unknown-columns', 'these columns are not read: Ort, Notiz: alt')?.de).toBe(
    'Diese Spalten werden nicht gelesen: Ort, Notiz: alt.',
  );
});

test('a missing header is a row in a table, and a record in a payment file', () => {
  expect(causeOf('no-header', '')?.de).toMatch(/^Der Tabelle fehlt eine Kopfzeile/);
  expect(causeOf('no-header', '', explainPaymentProblem)?.de).toMatch(
    /^Vor diesem Datensatz fehlt der Vorsatz/,
  );
});

test.each(['of-another-version', 'constructor'])('the unknown code %s still gets German', (code) => {
  expect(causeOf(code, '', explainPaymentProblem)?.de).toBe(`Die Prüfung „${code}“ hat etwas beanstandet.`);
});

test.each([
  ['No connection to elma.example: connect ECONNREFUSED.', 'Der Server von ELMA ist nicht erreichbar.'],
  ['ENOSPC: no space left on device, write', 'Ein Datenträger ist voll.'],
  ['a file was refused (erased)', 'Die gespeicherte Datei ist inzwischen gelöscht.'],
  ['TypeError', 'Ein technischer Fehler, den der Betrieb untersuchen muss.'],
])('the failure "%s" has a German cause', (error, cause) => {
  expect(causeOfFailure(error)).toBe(cause);
});
