import { validateXml } from 'ibanwerk/files';
import { describe, expect, it } from 'vitest';
import { ANSWER, FILE_ERROR, REPORT_UUID, REQUEST, STORNO_UUID } from './handbook.fixture.js';
import { bundledSchema } from './request.js';

const validate = (xml) => validateXml([xml], bundledSchema());

describe('our reconstruction of the schema', () => {
  it.each(Object.entries({ REQUEST, ANSWER, FILE_ERROR }))(
    "passes %s in the handbook's shape",
    async (_, xml) => {
      expect(await validate(xml)).toEqual([]);
    },
  );

  it.each([
    ['a MeldUUID that occurs twice', STORNO_UUID, REPORT_UUID, 'MeldUUIDIstEindeutig'],
    ['a short IdNr', '11122233344', '1112223334', 'IdNr'],
    ['a known day in an unknown month', '1981-06-24', '1981-00-24', 'GebDt'],
    ['a Nachname of 46 characters', 'Schäfer', 'ä'.repeat(46), 'Nachname'],
    ['a Cyrillic name', 'Schäfer', 'Шефер', 'Nachname'],
    ['an IBAN in lower case', 'DE001', 'de001', 'IBAN'],
    ['brackets in a phone number', '0351/', '(0351)', 'Telefonnummer'],
    ['an address abroad without its country', '<k:StaatId>AT</k:StaatId>', '', 'StaatId'],
    ['a Löschmeldung', '_StornoType', '_LoeschType', 'LoeschType'],
    [
      'an account and a reason',
      '</verf:Kontoangabe>',
      '$&<verf:Leermeldungsgrund>AUFHE</verf:Leermeldungsgrund>',
      'Leermeldungsgrund',
    ],
  ])('refuses %s', async (_, good, bad, named) => {
    expect((await validate(REQUEST.replace(good, bad)))[0]?.message).toContain(named);
  });
});
