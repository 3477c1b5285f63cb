import fc from 'fast-check';
import { bufferSource } from 'ibanwerk/files';
import { describe, expect, it } from 'vitest';
import { mirrorDifferences, readAnswer } from './answer.js';
import {
  ANSWER,
  FILE_ERROR,
  LIST_UUID,
  REPORT_UUID,
  REQUEST,
  STORNO_UUID,
  UPLOAD_ID,
  answerWith,
} from './handbook.fixture.js';
import { RETURN_CODES, describeReturnCode } from './return-codes.js';
import { summarizeKowaFile } from './summary.js';

async function read(xml, chunkBytes?) {
  const all = { listUuid: null, records: [], errors: [], problems: [] };
  for await (const batch of readAnswer(bufferSource('answer.xml', xml, chunkBytes))) {
    all.listUuid = batch.listUuid;
    for (const key of ['records', 'errors', 'problems']) all[key].push(...batch[key]);
  }
  return all;
}

const sent = {
  kind: 'iban',
  idNr: '11122233344',
  birthDate: '1981-06-24',
  lastName: 'Schäfer',
  firstName: 'Ute',
  iban: 'DE00111122223333444455',
  bic: null,
  kdOrdBegriff: 'K-1',
  createdAt: new Date('2026-03-01T10:00:00Z'),
} as const;

describe('readAnswer', () => {
  it("reads an answer in the handbook's shape", async () => {
    expect(await read(ANSWER)).toMatchObject({
      listUuid: LIST_UUID,
      records: [
        {
          meldUuid: REPORT_UUID,
          code: '00',
          kdOrdBegriff: 'K-1',
          mirrored: { Nachname: 'Schäfer', IBAN: sent.iban, BIC: null },
        },
        { meldUuid: STORNO_UUID, code: '10', kdOrdBegriff: 'K-2', mirrored: null },
      ],
      errors: [],
      problems: [],
    });
  });

  it('gives the same for any prefixes, and wherever the chunks end', async () => {
    const expected = await read(ANSWER);
    const prefix = fc.stringMatching(/^(p[a-z0-9]{0,5})?$/);
    await fc.assert(
      fc.asyncProperty(prefix, fc.integer({ min: 1, max: 500 }), async (name, chunkBytes) => {
        const xml = ANSWER.replace(':verf=', name ? `:${name}=` : '=').replaceAll(
          'verf:',
          name && `${name}:`,
        );
        expect(await read(xml, chunkBytes)).toEqual(expected);
      }),
      { numRuns: 25 },
    );
  });

  it('keeps an unknown code, and takes a UUID in upper case', async () => {
    const { records } = await read(
      ANSWER.replace('>00<', '> 77 <').replace(REPORT_UUID, REPORT_UUID.toUpperCase()),
    );
    expect(records[0]).toMatchObject({ meldUuid: REPORT_UUID, code: '77' });
  });

  it.each([
    ['<verf:AllgRC>00</verf:AllgRC>', 'AllgRC'],
    [`MeldUUID="${REPORT_UUID}"`, 'MeldUUID'],
  ])('names a record without %s, and reads on', async (missing, field) => {
    const { records, problems } = await read(ANSWER.replace(missing, ''));
    expect(records.map(({ meldUuid }) => meldUuid)).toEqual([STORNO_UUID]);
    expect(problems).toMatchObject([{ code: 'bad-answer-record', field, line: expect.any(Number) }]);
  });

  it.each([
    [`<verf:X DatensatzUUID="${REPORT_UUID}" Nachricht="Nein"/>`, REPORT_UUID],
    [
      `<verf:Y><k:DatensatzUUID>${REPORT_UUID}</k:DatensatzUUID><k:Nachricht>Nein</k:Nachricht></verf:Y>`,
      REPORT_UUID,
    ],
    ['<verf:Nachricht>Nein</verf:Nachricht>', null],
    ['<verf:Liste><verf:Nachricht><k:Nachricht>Nein</k:Nachricht></verf:Nachricht></verf:Liste>', null],
  ])('knows a file-level error by its content: %s', async (entry, meldUuid) => {
    expect(await read(answerWith(entry))).toMatchObject({
      records: [],
      errors: [{ message: 'Nein', meldUuid }],
      problems: [],
    });
  });

  it('does not pass over an entry that it cannot place', async () => {
    expect((await read(answerWith('<verf:Neu/>'))).problems).toMatchObject([
      { code: 'unknown-answer-entry' },
    ]);
  });

  it.each([
    ['a request', REQUEST, 'not-an-answer'],
    ['an empty list', answerWith(''), 'not-an-answer'],
    ['a file that breaks off', ANSWER.slice(0, -40), 'bad-xml'],
  ])('refuses %s', async (_, xml, code) => {
    await expect(read(xml)).rejects.toMatchObject({ problem: { code } });
  });
});

describe('mirrorDifferences', () => {
  it('finds none in our own data, however the umlaut is composed', async () => {
    const { records } = await read(ANSWER.normalize('NFD'));
    expect(mirrorDifferences(sent, records[0])).toEqual([]);
    expect(mirrorDifferences({ ...sent, kdOrdBegriff: 'K-2' }, records[1])).toEqual([]);
  });

  it('names each field that differs', async () => {
    const [record] = (await read(ANSWER)).records;
    expect(
      mirrorDifferences({ ...sent, kdOrdBegriff: 'K-9', firstName: null, iban: 'DE1', bic: 'B' }, record),
    ).toEqual([
      { field: 'KdOrdBegriff', ours: 'K-9', theirs: 'K-1' },
      { field: 'Vorname', ours: null, theirs: 'Ute' },
      { field: 'IBAN', ours: 'DE1', theirs: sent.iban },
      { field: 'BIC', ours: 'B', theirs: null },
    ]);
  });

  it('compares a reason in the form in which it was sent', async () => {
    const xml = ANSWER.replace(
      /<verf:Kontoangabe.*Kontoangabe>/s,
      '<verf:Leermeldungsgrund>IBMNM</verf:Leermeldungsgrund>',
    );
    const [record] = (await read(xml)).records;
    const empty = { ...sent, kind: 'leermeldung', reason: 'IBMN' } as const;
    expect(mirrorDifferences(empty, record, 'IBMNM')).toEqual([]);
    expect(mirrorDifferences(empty, record)).toMatchObject([{ field: 'Leermeldungsgrund' }]);
  });
});

describe('return codes', () => {
  const having = (wanted) => RETURN_CODES.filter(({ outcome }) => outcome === wanted).map(({ code }) => code);

  it("are those of the handbook's table 13", () => {
    expect(RETURN_CODES.map(({ code }) => code).join(' ')).toBe(
      '00 01 02 03 04 05 06 07 08 09 10 11 15 20 21 22 23 24 25 40 41 42 43 44 45',
    );
    expect(having('accepted')).toEqual(['00', '20']);
    expect(having('duplicate')).toEqual(['15', '25']);
  });

  it('never count an unknown one as success', () => {
    expect(describeReturnCode('0')).toMatchObject({ code: '0', outcome: 'unknown' });
  });
});

describe('summarizeKowaFile', () => {
  const summarize = (xml) => summarizeKowaFile(bufferSource('file.xml', xml));

  it('counts the reports of a request', async () => {
    expect(await summarize(REQUEST)).toMatchObject({
      format: 'kowa-request',
      id: UPLOAD_ID,
      melder: 'Probebank',
      count: 2,
      kinds: { iban: 1, leermeldung: 0, storno: 1 },
      problems: [],
    });
    expect((await summarize(REQUEST.replace(STORNO_UUID, REPORT_UUID))).problems).toMatchObject([
      { code: 'duplicate' },
    ]);
  });

  it.each([
    ['a byte-order mark', `\ufeff${REQUEST}`, 'encoding', null],
    ['Latin-1', Buffer.from(REQUEST.replace('UTF-8', 'ISO-8859-1'), 'latin1'), 'encoding', null],
    ['a line before the declaration', `\n${REQUEST}`, 'schema', null],
    ['elmaVersion 1', REQUEST.replace('elmaVersion="2"', 'elmaVersion="1"'), 'schema', 'elmaVersion'],
    ['another verfVersion', REQUEST.replace('verfVersion="1', 'verfVersion="2'), 'schema', 'verfVersion'],
    ['a short IdNr', REQUEST.replace(/(IdNr>\d{4})\d+/, '$1'), 'schema', 'IdNr'],
    ['no GebDt', REQUEST.replace(/<verf:GebDt>.*?GebDt>/, ''), 'schema', 'Nachname'],
  ])('finds what ELMA would refuse in a request with %s', async (_, xml, code, field) => {
    expect((await summarize(xml)).problems).toMatchObject([
      { severity: 'error', code, field, line: expect.any(Number) },
    ]);
  });

  it('counts the codes of an answer, and explains its rejections and errors', async () => {
    expect(await summarize(ANSWER)).toMatchObject({
      format: 'kowa-answer',
      referenceId: UPLOAD_ID,
      codes: { '00': 1, '10': 1 },
      problems: [{ message: expect.stringContaining('future') }],
    });
    expect((await summarize(FILE_ERROR)).problems).toMatchObject([{ message: 'Melder unbekannt' }]);
  });

  it('reads a damaged file as far as it goes, and leaves other files alone', async () => {
    expect(await summarize(REQUEST.slice(0, -40))).toMatchObject({
      count: 2,
      problems: [{ code: 'bad-xml' }],
    });
    expect(await summarize('<Document/>')).toBeNull();
    expect(await summarize('no XML')).toBeNull();
  });
});
