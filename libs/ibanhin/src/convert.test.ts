import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { Converter, builtInDirectory, germanCheckDigits } from 'ibanwerk/accounts';
import { DEFAULT_LIMITS, MemoryOutput, bufferSource, readSheets } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import {
  OTHER,
  OWN,
  SHIFTED,
  THIRD,
  answer,
  changeTable,
  converter,
  csv,
  fixed,
  lines,
  now,
  readerOf,
} from './convert.fixture.js';
import { convertAccounts, convertFile } from './convert.js';
import { Terms } from './terms.js';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const withIban = ({ blz, account }) => {
  const digits = String(germanCheckDigits(Number(blz), Number(account))).padStart(2, '0');
  return { blz, account, oldIban: `DE${digits}` };
};

test.each([
  ['00', '10099910', '1234566', true],
  ['01', '37099910', '111', true],
  ['10', '99999999', '1', false],
  ['11', '10099910', '1234567', false],
  ['12', '50099910', '1', false],
  ['13', '10099920', '2345676', true],
  ['14', '20099920', '5566770', true],
  ['15', '10099930', '3456787', true],
  ['16', '20099930', '1', false],
  ['23', '25099910', '9911227', true],
  ['50', '10099940', '1', false],
  ['51', '70099910', '5320130', true],
])('code %s reaches the answer', async (code, blz, account, hasIban) => {
  const { rows } = await answer(lines(csv({ blz, account })));
  expect(rows()).toEqual([expect.stringMatching(`^R ${hasIban ? 'DE\\d{20}' : '-'} ${code}$`)]);
});

describe('own and foreign accounts', () => {
  const file = lines(
    csv({ ...OTHER, reference: 'a' }),
    csv({ ...OWN, reference: 'b' }),
    csv({ ...OTHER, account: 'x', reference: 'c' }),
    csv({ blz: '99999999', account: '1', reference: 'd' }),
  );

  test('by default, those of other banks get 40', async () => {
    const { rows, written } = await answer(file, { ownBlz: [OWN.blz] });
    expect(rows()).toEqual(['a - 40', `b ${OWN.iban} 00`, 'c - 40', 'd - 10']);
    expect([...written.keys()]).toEqual(['IBANRUECK.txt', 'Begleitinformation_IBANHIN_txt.txt']);
  });

  test('convert puts them into IBANRFREMD', async () => {
    const { rows } = await answer(file, { ownBlz: [OWN.blz], foreign: 'convert' });
    expect(rows()).toEqual([`b ${OWN.iban} 00`, 'd - 10']);
    expect(rows('IBANRFREMD')).toEqual([`a ${OTHER.iban} 00`, 'c - 11']);
  });

  test('without own BLZ, all are ours', async () => {
    expect((await answer(file, { foreign: 'convert' })).rows()).toHaveLength(4);
  });

  test('an account that the changes bring to us is ours', async () => {
    const changes = await changeTable('20099910;88112237;10099910;1234566');
    expect((await answer(file, { ownBlz: [OWN.blz], changes })).rows()[0]).toBe(`a ${OWN.iban} 15`);
  });

  test('each record is in exactly one answer, in order', async () => {
    const record = fc.record({
      blz: fc.constantFrom(OWN.blz, OTHER.blz, '1', '99999999'),
      account: fc.stringMatching(/^[0-9x]{0,11}$/),
    });
    const mode = fc.constantFrom('reject', 'convert');
    await fc.assert(
      fc.asyncProperty(fc.array(record, { minLength: 1 }), mode, async (records, foreign) => {
        const sent = records.map((fields, at) => csv({ ...fields, reference: String(at) }));
        const { rows } = await answer(lines(...sent), { ownBlz: [OWN.blz], foreign });
        const [own, others] = ['IBANRUECK', 'IBANRFREMD'].map((name) =>
          rows(name).map((row) => parseInt(row)),
        );
        const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
        expect([own, others]).toEqual([ascending(own), ascending(others)]);
        expect(ascending([...own, ...others])).toEqual([...records.keys()]);
      }),
    );
  });
});

describe.each([csv, fixed])('a record with an IBAN (%#)', (form) => {
  const results = async (...records) => {
    const { text } = await answer(lines(form(OWN), ...records.map(form)));
    return text()
      .match(/.+/g)
      .slice(1)
      .map((line) => `${/DE\d{20}(?=\W*\d\d$)/.exec(line) ?? '-'} ${line.slice(-2)}`);
  };

  test('is not shifted again by rule 0020', async () => {
    const twice = { blz: SHIFTED.blz, account: '5600200' };
    const { oldIban } = withIban(twice);
    expect(await results(twice, withIban(twice))).toEqual([
      expect.stringMatching(/0560020000 00$/),
      `${oldIban}500799900005600200 00`,
    ]);
  });

  test('follows a successor, and needs the right check digits', async () => {
    const records = [
      withIban({ blz: '10099920', account: '1234566' }),
      { ...OWN, oldIban: 'DE68' },
      { ...OWN, oldIban: 'DE70' },
    ];
    expect(await results(...records)).toEqual([`${OWN.iban} 13`, '- 11', '- 11']);
  });

  test('needs no IBANRUECK if nothing changed and nothing failed', async () => {
    const same = [withIban(OWN), { ...withIban(THIRD), oldBic: 'COBADEFF' }].map(form);
    const { written, text, unchanged } = await answer(lines(...same));
    expect([unchanged, ...written.keys()]).toEqual([true, 'Begleitinformation_IBANHIN_txt.txt']);
    expect(text('Begleit')).toContain('keine Datei IBANRUECK');

    for (const news of [OWN, { ...withIban(OWN), oldBic: 'OLDBDEFFXXX' }, { ...OWN, oldIban: 'DE68' }]) {
      expect((await answer(lines(...same, form(news)))).text().match(/.+/g)).toHaveLength(3);
    }
  });
});

describe('the cover note', () => {
  test('has the terms, the counts with their meaning, the edition and the checksums', async () => {
    const terms = await Terms.load(
      bufferSource('terms.txt', '{{anzahl}} Sätze aus {{ datei }} vom {{datum}}'),
    );
    const file = lines('Titel', csv(OWN), csv(OWN), csv({ ...OWN, account: '1' }));
    const { text, bytes } = await answer(file, { terms, name: 'in/$&{{datum}}.csv' });
    const note = text('Begleit');
    expect(note).toContain('3 Sätze aus $&{{datum}}.csv vom 03.03.2026');
    expect(note).toMatch(/^00 +2 +Umgestellt.*\n11 +1 +Die Kontonummer/m);
    expect(note).toContain('erweiterte Bankleitzahlendatei (blz-sample.txt)');
    expect(note).toContain('Kopfzeile übergangen: Zeile 1.');
    expect(note).toContain(`${sha256(file)}  $&{{datum}}.csv\n${sha256(bytes())}  IBANRUECK_`);
  });

  test('says when there was no directory', async () => {
    const { text, codes } = await answer(csv(THIRD), { converter: new Converter(builtInDirectory(now)) });
    expect(codes).toEqual({ 49: 1 });
    expect(text('Begleit')).toContain('keine Bankleitzahlendatei');
  });

  test('has the right checksums of an answer that is large enough to be hashed on a thread', async () => {
    const file = lines(
      ...Array.from({ length: 80_000 }, (_, at) => fixed({ ...OWN, reference: String(at) })),
    );
    const { input, files, bytes } = await answer(file, { chunkBytes: 2 ** 20 });
    expect([input.sha256, files[0].sha256, files[0].bytes]).toEqual([
      sha256(file),
      sha256(bytes()),
      file.length,
    ]);
  });

  test.each([
    ['a\n{{name}}', 'line 2: {{name}}'],
    ['%PDF-1.7', 'plain text'],
    [' \n', 'empty'],
  ])('the terms %j are refused', (template, cause) =>
    expect(Terms.load(bufferSource('terms.txt', template))).rejects.toThrow(cause),
  );
});

test('records that need attention are told as they occur, and listed on request', async () => {
  const told = [];
  const file = lines(
    fixed(OWN),
    fixed({ ...OWN, account: '1', reference: '=M}ller' }),
    fixed({ blz: '20099920', account: '5566770' }),
  );
  const { bytes } = await answer(file, {
    attention: true,
    onAttention: (records) => void told.push(...records),
  });
  expect(told).toMatchObject([
    { line: 2, code: '11', iban: null, reason: { en: expect.stringContaining('check-digit') } },
    { line: 3, code: '14', iban: 'DE51200999200005566770' },
  ]);
  const [sheet] = await readSheets(bufferSource('list', bytes('Pruefliste')), DEFAULT_LIMITS);
  expect(sheet.rows).toHaveLength(3);
  expect(sheet.rows[1].cells.join('|')).toMatch(
    /^2\|=Müller\|10099910\|0000000001\|11\|.*\|.*Prüfzifferprobe/,
  );
});

test('all problems are counted, and the first thousand kept', async () => {
  const { problems, omittedProblems, codes } = await answer(
    lines(csv({ ...OWN, account: '1' })).repeat(1500),
  );
  expect([problems.length, omittedProblems, codes]).toEqual([1000, 500, { 11: 1500 }]);
});

test('a write that fails in the background fails the conversion', async () => {
  const full = {
    create: async () => ({ write: () => Promise.reject(new Error('disk full')) }),
    discard: async () => {},
  };
  await expect(convertFile(bufferSource('in', csv(OWN)), full, { converter, now })).rejects.toThrow(
    'disk full',
  );
});

test('accounts out of another kind of file get an IBANRUECK in CSV form', async () => {
  const output = new MemoryOutput();
  const found = [
    { ...OWN, iban: null, reference: 'Jörg "J"' },
    { ...THIRD, reference: 'IBAN' },
    { blz: OWN.blz, account: '1;2', reference: '', line: 9 },
  ];
  const result = await convertAccounts(bufferSource('run.dta', 'payments'), () => found, output, {
    converter,
    now,
  });
  expect(result).toMatchObject({ input: { sha256: sha256('payments') }, problems: [{ line: 9 }] });
  expect(readerOf(output).text('IBANRUECK_run.dta.csv')).toBe(
    lines(
      `"DE";;"Jörg ""J""";;;10099910;1234566;;"${OWN.bic}";"${OWN.iban}";;00`,
      `"DE";;"IBAN";;"DE89";37040044;532013000;;"${THIRD.bic}";"${THIRD.iban}";;00`,
      '"DE";;"";;;10099910;"1;2";;;;;11',
    ),
  );
});
