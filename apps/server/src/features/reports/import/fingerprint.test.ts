import { Converter, builtInDirectory } from 'ibanwerk/accounts';
import { bufferSource } from 'ibanwerk/files';
import { checkRow, openReports } from 'ibanwerk/kowa';
import { expect, test } from 'vitest';
import { fingerprintOf } from './fingerprint.js';

const now = new Date('2026-03-10T12:00:00Z');
const context = {
  kind: 'bank',
  environment: 'PRODUKTION',
  now,
  converter: new Converter(builtInDirectory(now)),
};

/** Invented. */
const PERSON = { idNr: '26453780127', birthDate: '15.03.1946', lastName: 'Exempel' };
const IBAN = 'DE89370400440532013000';

// Release 0.1.0 computed these values, and users' databases hold their like. If one differs, mend the code and never the
// value: otherwise every customer is reported to the BZSt again.
// prettier-ignore
test.each([
  ['the required fields', { ...PERSON, iban: IBAN }, 'e08704c3b9dc209f2aa45a66821493df'],
  ['all fields', { ...PERSON, firstName: 'Zoë "Z"', iban: IBAN, bic: 'COBADEFFXXX', kdOrdBegriff: 'K\\1' }, '3fdf640d93ea79df9039cd098727cb26'],
  ['a Leermeldung', { ...PERSON, reason: 'Aufhebung' }, '4b3e187f56021474c2e2c5ade4441ef2'],
  ['a Storno', { ...PERSON, refUuid: 'DE965875-6800-4172-BC3E-7F2770B335C6', kdOrdBegriff: 'K-1' }, '81b27421a7e57e13e0d58209e216d11a'],
  ['a Storno with a wrong RefUUID', { ...PERSON, refUuid: 'none' }, 'b3e9784c246d1367963f465d0138a986'],
  ['an IBAN that is only proposed', { ...PERSON, blz: '37040044', account: '532013000' }, 'e08704c3b9dc209f2aa45a66821493df'],
  ['an account without an IBAN', { ...PERSON, blz: '123', account: '4' }, 'c08ebe22140568b7e11a2594f025eedd'],
  ['refused values', { idNr: '1', birthDate: '1.1.70', lastName: 'x\0'.repeat(80), iban: 'DE00' }, '1812d2948f55eefce0b484ddf6e025ab'],
  ['an empty row', {}, '092261f9c4da35305ee31ded9ce3bd11'],
])('the fingerprint of %s is that of release 0.1.0', (_, fields, pinned) => {
  expect(fingerprintOf(checkRow(fields, context))).toBe(pinned);
});

test('the fingerprint of a row with a cell too many is that of release 0.1.0', async () => {
  const csv = `IdNr;GebDt;Nachname;IBAN\n${PERSON.idNr};15.03.1946;Exempel;Paul;${IBAN}\n`;
  const fingerprints = [];
  for await (const rows of (await openReports(bufferSource('r.csv', csv), context)).rows())
    fingerprints.push(...rows.map(fingerprintOf));
  expect(fingerprints).toEqual(['81498475d1bc50c1fb5336390f203ba1']);
});

test('spelling, the timestamp and a field that is added later leave the fingerprint as it is', () => {
  const respelled = { birthDate: '1946-03-15', iban: 'de89 3704 0044 0532 0130 00', createdAt: '01.03.2026' };
  const row = checkRow({ ...PERSON, ...respelled }, context);
  const extended = { ...row, raw: { ...row.raw, title: 'Dr.' }, values: { ...row.values, title: 'Dr.' } };
  expect(fingerprintOf(extended)).toBe('e08704c3b9dc209f2aa45a66821493df');
});
