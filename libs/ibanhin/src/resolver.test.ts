import { bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { OWN, SHIFTED, answer, converter, csv, fixed, lines } from './convert.fixture.js';
import { checkRecordFile } from './summary.js';

test.each(['DE00', 'DE  ', 'de00', '0000', '    '])(
  'field 5a "%s" means that there is no IBAN',
  async (oldIban) => {
    // The second record takes the fast path.
    const records = [SHIFTED, SHIFTED].map((account) => ({ ...account, oldIban }));
    expect((await answer(lines(...records.map(csv)))).rows()).toEqual(Array(2).fill(`R ${SHIFTED.iban} 00`));
    expect((await answer(lines(...records.map(fixed)))).text().match(/DE07\d{18} +00/g)).toHaveLength(2);
  },
);

test.each(['DE68', 'DE00100999100001234566'])(
  'the wrong IBAN %s gets 11, and is named as the cause',
  async (oldIban) => {
    expect(await answer(lines(csv({ ...OWN, oldIban })))).toMatchObject({
      codes: { 11: 1 },
      problems: [{ field: 'IBAN' }],
    });
  },
);

const AUSTRIAN = { country: 'AT', oldIban: 'AT61', blz: '19043', account: '234573201', reference: 'A' };
const forwarding = { id: 'RUN001', deadline: new Date(0) };

test.each([
  [{}, 'IBANRUECK', '50'],
  [{ ownBlz: [OWN.blz] }, 'IBANRUECK', '40'],
  [{ ownBlz: [OWN.blz], foreign: 'forward', forwarding }, 'IBANRUECK', '40'],
  [{ ownBlz: [OWN.blz], foreign: 'convert' }, 'IBANRFREMD', '50'],
])('an account abroad, with %j, is answered in %s with %s', async (options, file, code) => {
  expect((await answer(lines(csv(AUSTRIAN), csv(OWN)), options)).rows(file)[0]).toBe(`A - ${code}`);
});

test('a wrong country beside our own BLZ is a fault of the record', async () => {
  const file = lines(csv({ ...OWN, country: 'AT' }), csv(OWN));
  expect((await answer(file, { ownBlz: [OWN.blz] })).rows()[0]).toBe('R - 50');
});

test('a check with the directory finds what converting would refuse', async () => {
  const file = lines(csv({ ...OWN, blz: '99999999' }), csv({ ...OWN, account: '4455660' }), csv(OWN));
  const problems = async (text, options) =>
    (await checkRecordFile(bufferSource('in', text), options)).problems;
  expect(await problems(file, {})).toEqual([]);
  expect(await problems(file, { converter })).toMatchObject([
    { line: 1, field: 'BLZ', code: 'code-10' },
    { line: 2, field: 'Kontonummer', code: 'code-11' },
  ]);
  const answered = 'DE;;R;;;10010010;1;;PBNKDEFF;DE02100100100006820101;;00';
  expect(await problems(answered, { converter })).toMatchObject([{ field: 'IBAN', code: 'code-10' }]);
});
