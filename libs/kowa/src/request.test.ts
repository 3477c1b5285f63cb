import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { bufferSource, readXml } from 'ibanwerk/files';
import { describe, expect, it } from 'vitest';
import { outsideDin91379 } from './din91379.js';
import { LIST_UUID, REPORT_UUID, STORNO_UUID, UPLOAD_ID } from './handbook.fixture.js';
import { buildRequest, requestXml } from './request.js';

const createdAt = new Date('2026-03-01T10:00:00Z');
const contact = { email: 'a@b.example', phone: '030/1' };
const request = {
  header: { dataType: 'IBANMeldung', environment: 'TEST', id: UPLOAD_ID, createdAt },
  listUuid: LIST_UUID,
  melder: {
    ...contact,
    name: 'Müller & Söhne; <x>',
    zulassungsnummer: '98765432114',
    address: { city: 'Wien', addition: 'Stiege 2', country: 'AT' },
  },
} as const;
const dienstleister = {
  ...contact,
  name: 'RZ &amp; Co',
  zulassungsnummer: '12345678995',
  address: {
    street: 'Weg',
    houseNumber: '43',
    houseNumberSuffix: '-45',
    postcode: '01067',
    city: 'Dresden',
    country: 'DE',
  },
};
const person = {
  idNr: '86095742719',
  birthDate: '1970-00-00',
  lastName: 'Probe',
  firstName: null,
  kdOrdBegriff: null,
  createdAt,
};
const report = {
  ...person,
  kind: 'iban',
  meldUuid: REPORT_UUID,
  iban: 'AT611904300234573201',
  bic: 'BKAUATWW',
} as const;

const listOf = async (xml) =>
  (await readXml(bufferSource('request.xml', xml))).child('IBANRoot', 'Liste_139b_10');
const written = (reports, changes = {}) => buffer(requestXml({ ...request, ...changes }, [reports]));
const outline = (element) => element.children.map(({ name, text }) => (text ? `${name}=${text}` : name));

describe('a request', () => {
  it('carries every kind of message and both kinds of address, in UTF-8 without BOM', async () => {
    const xml = await buildRequest(
      { ...request, dienstleister, ordBegriff: 'Lauf "7"', ibmnValue: 'IBMNM' },
      [
        [
          report,
          { ...person, kind: 'leermeldung', meldUuid: randomUUID(), reason: 'AUFHE', firstName: 'Mia' },
        ],
        [],
        [
          { ...person, kind: 'leermeldung', meldUuid: randomUUID(), reason: 'IBMN' },
          {
            kind: 'storno',
            meldUuid: STORNO_UUID,
            refUuid: REPORT_UUID,
            kdOrdBegriff: 'K',
            createdAt: new Date(+createdAt + 7),
          },
        ],
      ],
    );
    expect(xml.toString('latin1', 0, 38)).toBe('<?xml version="1.0" encoding="UTF-8"?>');
    const list = await listOf(xml);
    expect(list.attributes).toEqual({ UUID: LIST_UUID, OrdBegriff: 'Lauf "7"' });
    expect(list.value('Melder', 'Name')).toBe('Müller & Söhne; <x>');
    expect(list.value('Dienstleister', 'Name')).toBe('RZ &amp; Co');
    expect(outline(list.child('Melder', 'Adresse'))).toEqual([
      'Ort=Wien',
      'AdressErg=Stiege 2',
      'StaatId=AT',
    ]);
    expect(outline(list.child('Dienstleister', 'Adresse'))).toEqual([
      'Str=Weg',
      'HausNr=43',
      'HausNrZu=-45',
      'Ort=Dresden',
      'Plz=01067',
    ]);

    const [iban, aufhe, ibmn, storno] = list.all('Meldung_139b_10');
    expect(iban.attributes).toEqual({
      type: 'verf:Meldung_139b_10_Type',
      MeldUUID: REPORT_UUID,
      Erstellungszeitpunkt: '2026-03-01T10:00:00Z',
    });
    expect(outline(iban)).toEqual(['IdNr=86095742719', 'GebDt=1970-00-00', 'Nachname=Probe', 'Kontoangabe']);
    expect(outline(iban.child('Kontoangabe'))).toEqual(['IBAN=AT611904300234573201', 'BIC=BKAUATWW']);
    expect(outline(aufhe).slice(3)).toEqual(['Vorname=Mia', 'Leermeldungsgrund=AUFHE']);
    expect(ibmn.value('Leermeldungsgrund')).toBe('IBMNM');
    expect(storno.attributes).toMatchObject({
      RefUUID: REPORT_UUID,
      KdOrdBegriff: 'K',
      Erstellungszeitpunkt: '2026-03-01T10:00:00.007Z',
    });
  });

  it('gives back any text exactly as it was written', async () => {
    const pieces = fc.constantFrom(
      '&amp;',
      '&',
      '<x>',
      ']]>',
      '"',
      "'",
      ';',
      ' ',
      '\t',
      '\r\n',
      'ö',
      'ễ',
      '&#65;',
      '$&',
    );
    const text = fc.array(pieces, { minLength: 1 }).map((parts) => parts.join(''));
    await fc.assert(
      fc.asyncProperty(text, text, text, async (lastName, firstName, kdOrdBegriff) => {
        const read = (await listOf(await written([{ ...report, lastName, firstName, kdOrdBegriff }]))).child(
          'Meldung_139b_10',
        );
        expect([
          read.child('Nachname').text,
          read.child('Vorname').text,
          read.attributes.KdOrdBegriff,
        ]).toEqual([lastName, firstName, kdOrdBegriff]);
      }),
    );
  });

  it('passes the schema with every character that our checks allow', async () => {
    const marked = ['C\u0328\u0306', 'K\u035fH', 'S\u0331', 'C\u0300'];
    const characters = Array.from({ length: 0x2100 }, (_, code) => String.fromCharCode(code));
    const names = [...characters, ...marked].filter((text) => outsideDin91379(text).length === 0);
    const reports = names.map((lastName) => ({ ...report, meldUuid: randomUUID(), lastName }));
    expect((await listOf(await buildRequest(request, [reports]))).all('Meldung_139b_10')).toHaveLength(592);
  });

  it('holds 1 to 50,000 reports', async () => {
    await expect(written([])).rejects.toThrow('at least one');
    await expect(buildRequest(request, [Array(50_001).fill(report)])).rejects.toThrow('at most 50,000');
  });

  it('is not written for a Melder that is its own Dienstleister', async () => {
    await expect(written([report], { dienstleister: request.melder })).rejects.toThrow(
      'of its Dienstleister',
    );
  });

  it('names the report that breaks the schema, and keeps its data out of the message', async () => {
    const reports = [report, { ...report, meldUuid: STORNO_UUID, idNr: '4711' }];
    const error = await buildRequest(request, [reports]).catch((thrown) => thrown);
    expect(error.problems[0]).toMatchObject({ field: 'IdNr', meldUuid: STORNO_UUID });
    expect(error.message).toMatch(/does not fit the schema/);
    expect(error.message).not.toContain('4711');
  });

  it('fails if the work done during validation fails', async () => {
    const full = () => Promise.reject(new Error('disk full'));
    await expect(buildRequest(request, [[report]], undefined, full)).rejects.toThrow('disk full');
  });
});
