import { expect, it } from 'vitest';
import { applyAnswer } from './answer.rules.js';

const SENT = {
  kind: 'iban',
  idNr: '86095742719',
  birthDate: '1970-04-03',
  lastName: 'Probe',
  firstName: null,
  iban: 'DE89370400440532013000',
  bic: null,
  kdOrdBegriff: null,
  erased: false,
};
const MIRRORED = {
  IdNr: SENT.idNr,
  GebDt: SENT.birthDate,
  Nachname: 'Probe',
  Vorname: null,
  IBAN: SENT.iban,
  BIC: null,
  Leermeldungsgrund: null,
};

const rule = (report, code, mirrored = null) =>
  applyAnswer({ ...SENT, ...report }, { code, mirrored, kdOrdBegriff: null }, 'IBMN');

it.each([
  // state, earlier code, new code, transition, remarks
  ['sent', null, '00', 'accept', ''],
  ['sent', null, '03', 'reject', ''],
  ['sent', null, '77', 'reject', 'unknown-code'],
  ['sent', null, '15', 'accept', ''],
  ['sent', null, '22', 'reject', ''],
  ['accepted', '15', '00', 'accept', ''],
  ['accepted', '15', '04', null, 'contradiction'],
  ['rejected', '04', '15', 'accept', 'contradiction'],
  ['accepted', '00', '00', null, ''],
  ['accepted', '00', '15', null, 'duplicate'],
  ['accepted', '00', '03', null, 'contradiction'],
  ['rejected', '03', '00', 'accept', 'contradiction'],
  ['rejected', '03', '01', null, 'contradiction'],
  ['rejected', '77', '03', 'reject', 'contradiction'],
  ['dismissed', null, '00', 'accept', 'contradiction'],
  ['replaced', '03', '00', 'accept', 'contradiction'],
])('a report that is %s after %s gets %s: %s', (state, returnCode, code, transition, remarks) => {
  const ruling = rule({ state, returnCode }, code);
  expect([ruling.transition, ruling.remarks.map(({ remark }) => remark).join(' ')]).toEqual([
    transition,
    remarks,
  ]);
});

it.each([
  [null, '20', 'accept'],
  [null, '22', 'accept'],
  [null, '25', 'accept'],
  [null, '21', 'reject'],
  ['20', '22', null],
  ['22', '20', 'accept'],
])('a Storno that had the code %s gets %s: %s', (returnCode, code, transition) => {
  expect(rule({ kind: 'storno', state: 'sent', returnCode }, code).transition).toBe(transition);
});

it('names the fields that the BZSt repeats differently, but not their values', () => {
  const sent = { state: 'sent', returnCode: null };
  const other = { ...MIRRORED, IBAN: 'DE02120300000000202051' };
  expect(rule(sent, '00', MIRRORED).remarks).toEqual([]);
  expect(rule(sent, '00', other).remarks).toEqual([{ remark: 'data-differs', detail: 'IBAN' }]);
  expect(rule({ ...sent, erased: true }, '00', other).remarks).toEqual([]);
});
