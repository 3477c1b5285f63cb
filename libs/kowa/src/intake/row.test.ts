import fc from 'fast-check';
import { decode, isXmlText } from 'ibanwerk/files';
import { describe, expect, it } from 'vitest';
import { outsideDin91379 } from '../din91379.js';
import { describeReturnCode } from '../return-codes.js';
import { CHECKS, describeCheck } from './catalogue.js';
import { REPORT_FIELDS } from './columns.js';
import { BANK, NOW, WITH_DIRECTORY } from './context.fixture.js';
import { checkRow } from './row.js';
import { checkTimestamp } from './timestamp.js';

const IBAN = 'DE89370400440532013000';
const UUID = '1f6b9c3a-2d48-4e07-9a51-b8c7d6e5f403';
const GOOD = {
  idNr: '86095742719',
  birthDate: '03.04.1970',
  lastName: 'Probe',
  firstName: 'Eva',
  iban: IBAN,
};
const CHILD = { birthDate: '2020-05-06' };
const FAMILIENKASSE = { kind: 'familienkasse' };

const check = (changes, context = {}) => checkRow({ ...GOOD, ...changes }, { ...BANK, ...context }, 7);
const oldForm = (blz, account) => ({ iban: '', blz, account });

describe('a good row', () => {
  it('becomes a report, made at the time of import', () => {
    expect(check({})).toMatchObject({ problems: [], proposed: null });
    expect(check({}).report).toEqual({
      ...GOOD,
      kind: 'iban',
      birthDate: '1970-04-03',
      bic: null,
      kdOrdBegriff: null,
      createdAt: NOW,
    });
  });

  // prettier-ignore
  it.each([
    ...['47036892816', '65929970489', '57549285017', '25768131411'].map((idNr) => [{ idNr }, { idNr }]),
    ...['86 095 742 719', '86.095.742.719', '86095742719,00', '8.6095742719E+10', "'86095742719"].map((idNr) => [{ idNr }, { idNr: GOOD.idNr }]),
    [{ idNr: '02476291358' }, { idNr: '02476291358' }, { environment: 'TEST' }],
    [{ idNr: '2476291358' }, { idNr: '02476291358' }, { environment: 'TEST' }],
    [{ iban: ' de89 3704 0044 0532 0130 00', bic: 'cobadeff' }, { iban: IBAN, bic: 'COBADEFF' }, WITH_DIRECTORY],
    [{ iban: 'AT611904300234573201', bic: 'BKAUATWWXXX' }, { bic: 'BKAUATWWXXX' }, WITH_DIRECTORY],
    [{ lastName: 'Mu\u0308ller', firstName: '' }, { lastName: 'Müller', firstName: null }],
    [{ lastName: 'a\u0308'.repeat(45) }, { lastName: 'ä'.repeat(45) }],
    ...['Null', 'Nan', 'Dr. von Berg, jun.', 'Arnþór Guðrún', 'Černý', 'VÄŠKO', 'ANDRÉ\u00a0LUC', 'Nguyễn', 'D’Arcy\u00a0Smith', 'C\u0328\u0306ok', 'JOÃO Åberg'].map((lastName) => [{ lastName }, { lastName }]),
    ...['Müller & Söhne; <x>', '&amp;'].map((kdOrdBegriff) => [{ kdOrdBegriff }, { kdOrdBegriff }]),
    [oldForm('370 400 44', '532013000'), { iban: IBAN, bic: null }, WITH_DIRECTORY],
    [oldForm('10099920', '1.234.566'), { iban: 'DE69100999100001234566' }, WITH_DIRECTORY],
    [{ blz: '37040044', account: '532013000' }, { iban: IBAN }],
    [{ ...CHILD, iban: '', reason: 'aufhebung' }, { kind: 'leermeldung', reason: 'AUFHE' }, FAMILIENKASSE],
    [{ ...CHILD, iban: '', reason: 'IBMN' }, { kind: 'leermeldung', reason: 'IBMN' }, FAMILIENKASSE],
    [{ birthDate: '0000-00-00' }, { kind: 'iban' }, FAMILIENKASSE],
    [{ idNr: '', iban: '', refUuid: `{${UUID.toUpperCase()}}` }, { kind: 'storno', refUuid: UUID }],
    [{ createdAt: '2026-01-27T12:00:00Z' }, { createdAt: new Date('2026-01-27T12:00:00Z') }],
  ])('%j gives %j', (changes, report, context = {}) => {
    expect(check(changes, context)).toMatchObject({ report, problems: [] });
  });

  it.each([
    [{ refUuid: UUID }, 'storno-with-account'],
    [{ blz: '10099910', account: '1234566' }, 'account-differs'],
    [{ iban: 'DE31100999200001234566' }, 'blz-has-successor'],
  ])('%j goes on with the warning %s', (changes, code) => {
    expect(check(changes, WITH_DIRECTORY)).toMatchObject({
      report: { createdAt: NOW },
      problems: [{ code, severity: 'warning' }],
    });
  });
});

describe('a name', () => {
  // prettier-ignore
  it.each([
    ['NULL', 'missing value'], ['N/A', 'missing value'], ['-', 'no letter'], ['12345', 'no letter'], ['01.01.1970', 'no letter'],
    ['\\N', 'U+005C'], ['Y?lmaz', '"?"'], ['M&uuml;ller', '"&"'], ['Eva2', '"2"'], ['£ukasz', '"£"'], ['Wa³êsa', '"³"'],
    ['Muster\nzweite Zeile', 'line break'], ['a\tb', 'U+0009'], ['Ayþe', 'Turkish'], ['Yýlmaz', 'Turkish'], ['Dvoøák', 'Czech'],
  ])('such as %j is reported unchanged, with a warning', (name, cause) => {
    const warning = { code: 'name-doubtful', severity: 'warning', message: expect.stringContaining(cause) };
    expect(check({ lastName: name, firstName: name })).toMatchObject({
      report: { lastName: name, firstName: name },
      problems: [{ ...warning, field: 'Nachname' }, { ...warning, field: 'Vorname' }],
    });
  });

  const letters = Array.from({ length: 0x1f00 }, (_, code) => String.fromCharCode(code)).filter(
    (letter) => letter > '\xbf' && /\p{L}/u.test(letter) && outsideDin91379(letter).length === 0,
  );
  const misread = (text, charset) =>
    [...Buffer.from(text)]
      .map((byte) => decode(Buffer.of(byte), charset).replace('\ufffd', String.fromCharCode(byte)))
      .join('');

  it.each(['windows-1252', 'iso-8859-1'])(
    'is refused if any letter of DIN 91379 was read as %s',
    (charset) => {
      const codeOf = (lastName) =>
        check({ lastName }).problems.find(({ severity }) => severity === 'error')?.code;
      expect(letters.length).toBeGreaterThan(400);
      expect(letters.filter((letter) => codeOf(`A${letter}a`))).toEqual([]);
      expect(letters.filter((letter) => codeOf(misread(`A${letter}a`, charset)) !== 'text-garbled')).toEqual(
        [],
      );
    },
  );
});

describe('a bad row', () => {
  const storno = { iban: '', refUuid: UUID };

  // prettier-ignore
  it.each([
    ...['54546868957', '86095742710', '12345678903', '11223456785', '11123456786', '11012134569', '2476291358', 'x'].map((idNr) => [{ idNr }, 'IdNr', 'idnr-invalid', '01']),
    [{ idNr: '02476291358' }, 'IdNr', 'idnr-test-number', '01'],
    [{ idNr: '8,60957E+10' }, 'IdNr', 'spoiled-by-spreadsheet', null],
    [{ birthDate: '30.02.1970' }, 'GebDt', 'birth-date-invalid', '01'],
    [{ lastName: ' ' }, 'Nachname', 'missing-value', null],
    [{ lastName: 'x'.repeat(46) }, 'Nachname', 'text-too-long', null],
    [{ firstName: 'x'.repeat(36) }, 'Vorname', 'text-too-long', null],
    [{ kdOrdBegriff: 'x'.repeat(41) }, 'KdOrdBegriff', 'text-too-long', null],
    ...['A–B', 'O‘Neil', '„X', 'Mül\u00adler', 'Иванов', 'q\u0308', 'a\0b'].map((lastName) => [{ lastName }, 'Nachname', 'text-characters', null]),
    ...['MÃ¼ller', 'Å\u00a0imek', 'Å imek', 'NicolÃ', 'Dâ€™Arcy'].map((lastName) => [{ lastName }, 'Nachname', 'text-garbled', null]),
    [{ firstName: '#NV' }, 'Vorname', 'spoiled-by-spreadsheet', null],
    [{ iban: '' }, 'IBAN', 'account-missing', null],
    [{ iban: 'DE45789658965711225587' }, 'IBAN', 'iban-invalid', '02'],
    [{ iban: 'AT611904300234573201' }, 'BIC', 'bic-missing', '02'],
    [{ bic: 'COBADE' }, 'BIC', 'bic-invalid', '02'],
    [{ bic: 'BKAUATWW' }, 'BIC', 'bic-invalid', '02'],
    [{ bic: 'MUSTDEB0XXX' }, 'BIC', 'bic-invalid', '02', WITH_DIRECTORY],
    [{ iban: 'DE42100999100001234567' }, 'IBAN', 'account-invalid', '02', WITH_DIRECTORY],
    [{ iban: 'DE02120300000000202051' }, 'IBAN', 'account-invalid', '02', WITH_DIRECTORY],
    [oldForm('10099910', '1234567'), 'Kontonummer', 'account-invalid', '02', WITH_DIRECTORY],
    [oldForm('99999999', '1'), 'BLZ', 'account-invalid', '02', WITH_DIRECTORY],
    [oldForm('10099940', '1'), 'Kontonummer', 'iban-not-definitive', null, WITH_DIRECTORY],
    [oldForm('37040044', '5,32E+08'), 'Kontonummer', 'spoiled-by-spreadsheet', null],
    [oldForm('37040044', ''), 'Kontonummer', 'missing-value', null],
    [CHILD, 'GebDt', 'minor-by-bank', '05'],
    [{}, 'GebDt', 'adult-by-familienkasse', '05', FAMILIENKASSE],
    [{ iban: '', reason: 'AUFHE' }, 'Leermeldungsgrund', 'leermeldung-by-bank', '07'],
    [{ ...CHILD, iban: '', reason: 'egal' }, 'Leermeldungsgrund', 'reason-invalid', '08', FAMILIENKASSE],
    [{ ...CHILD, reason: 'IBMN' }, 'Leermeldungsgrund', 'account-and-reason', null, FAMILIENKASSE],
    [{ iban: '', refUuid: '4711' }, 'RefUUID', 'ref-uuid-invalid', '21'],
    [{ createdAt: '2026-03-10T12:00:01Z' }, 'Erstellungszeitpunkt', 'timestamp-future', '10'],
    [{ createdAt: '2026-01-27T11:59:59Z' }, 'Erstellungszeitpunkt', 'timestamp-too-old', '04'],
    [{ ...storno, createdAt: '11.03.2026' }, 'Erstellungszeitpunkt', 'timestamp-future', '24'],
    [{ ...storno, createdAt: '11.03.2025' }, 'Erstellungszeitpunkt', 'timestamp-too-old', '23'],
  ])('%j: %s is refused as %s, drawing %s', (changes, field, code, returnCode, context = {}) => {
    const { report, problems } = check(changes, context);
    expect(report).toBeNull();
    expect(problems).toMatchObject([{ severity: 'error', line: 7, field, code, returnCode }]);
    expect(/would answer (\d\d)/.exec(problems[0].message)?.[1] ?? null).toBe(returnCode);
  });

  it('keeps its raw values, those that could be read, and all its reasons', () => {
    const row = check({ idNr: '1', lastName: '–'.repeat(50), createdAt: '1.1.2020' });
    expect(row.problems.map(({ code }) => code)).toEqual([
      'idnr-invalid',
      'text-characters',
      'text-too-long',
      'timestamp-too-old',
    ]);
    expect(row).toMatchObject({
      raw: { idNr: '1', birthDate: '03.04.1970' },
      values: { idNr: null, birthDate: '1970-04-03', iban: IBAN },
    });
  });

  it('keeps an IBAN that is not definitive as a proposal', () => {
    expect(check(oldForm('37040044', '532013000'))).toMatchObject({
      report: null,
      problems: [{ code: 'iban-not-definitive' }],
      proposed: { iban: IBAN, bic: 'COBADEFFXXX' },
    });
  });
});

it('any text in any field gives either a report that XML can carry, or an error', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.stringMatching(/^[\d.,:/ TE+-]{0,22}$/));
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom(...REPORT_FIELDS), text, { maxKeys: 2 }), (changes) => {
      const { report, problems } = check(changes, WITH_DIRECTORY);
      expect(report === null).toBe(problems.some(({ severity }) => severity === 'error'));
      expect(isXmlText(Object.values(report ?? {}).join())).toBe(true);
    }),
    { numRuns: 1000 },
  );
});

it('a report that was fresh at intake can be too old at upload', () => {
  const { report } = check({});
  const after = (days) => checkTimestamp(report, new Date(+NOW + days * 86_400_000));
  expect([after(42), after(42.001)?.returnCode]).toEqual([null, '04']);
});

it('the catalogue names only return codes that reject', () => {
  const codes = Object.values(CHECKS).flatMap(({ draws }) => (draws && draws !== 'file' ? draws : []));
  expect(new Set(codes.map((code) => describeReturnCode(code).outcome))).toEqual(new Set(['rejected']));
  expect(describeCheck('constructor')).toBeUndefined();
});
