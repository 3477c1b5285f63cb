import { bufferSource, fileSource, packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { ChangeTable } from './changes.js';
import { OTHER, OWN, SHIFTED, answer, changeTable, converter, csv, lines, now } from './convert.fixture.js';

const convert = async (record, ...rows) =>
  (await answer(lines(csv(record)), { changes: await changeTable(...rows) })).rows();

test('a renumbered account gets 01, even if the old number was never valid', async () => {
  expect(await convert({ ...OWN, account: '77' }, '10099910;0077;;1234566')).toEqual([`R ${OWN.iban} 01`]);
});

test('a whole BLZ moves with 15, before the directory is asked', async () => {
  expect(await convert({ ...OWN, blz: '11111111' }, '11111111;;10099910;')).toEqual([`R ${OWN.iban} 15`]);
  expect(await convert({ ...OTHER, blz: '10099920' }, '10099920;;20099910;')).toEqual([`R ${OTHER.iban} 15`]);
});

test("an account's own row goes first, and chains are followed in any order", async () => {
  const rows = [
    '33333333;2;20099910;88112237',
    '11111111;;10099910;',
    '22222222;;33333333;',
    '11111111;1;22222222;2',
  ];
  expect(await convert({ blz: '11111111', account: '1' }, ...rows)).toEqual([`R ${OTHER.iban} 15`]);
});

test('the new account must pass its test', async () => {
  expect(await convert(OWN, '10099910;1234566;10099910;1234567')).toEqual(['R - 11']);
});

test('a row finds its account with or without the sub-account, also in an IBAN', async () => {
  const long = { ...SHIFTED, account: '75269100' };
  const moved = [`R ${OWN.iban} 15`];
  expect(await convert({ ...long, oldIban: 'DE07' }, '50079990;752691;10099910;1234566')).toEqual(moved);
  expect(await convert(SHIFTED, '50079990;75269100;10099910;1234566')).toEqual(moved);
  expect(await convert({ ...OWN, blz: '30099910', account: '500' }, '30099910;5;;6')).toEqual([
    expect.stringMatching(/0500 00$/),
  ]);
});

test.each([
  ['cycle', 2, ['11111111;;22222222;', '22222222;;11111111;']],
  ['bad-change', 2, ['11111111;1;;']],
  ['bad-change', 2, ['11111111;1;11111111;']],
  ['error-cell', 2, ['11111111;1;22222222;#NV']],
  ['cycle', 2, ['11111111;1;22222222;1', '22222222;;11111111;']],
  ['contradiction', 3, ['11111111;1;11111111;2', '11111111;01;11111111;3']],
  ['contradiction', 3, ['11111111;;22222222;', '11111111;;33333333;']],
  ['bad-change', 2, ['11111111;;22222222;5']],
  ['bad-change', 2, ['11111111;5,32E+08;22222222;5']],
  ['bad-change', 2, ['11111111;0;22222222;0']],
  ['bad-change', 2, [';1;22222222;2']],
])('a table with a %s is refused at line %i (%#)', async (code, line, rows) => {
  await expect(changeTable(...rows)).rejects.toMatchObject({ problem: { code, line } });
});

test('a repeated row is no contradiction, and a return to the old BLZ with a new number no cycle', async () => {
  const rows = ['10099910;1;11111111;2', '10099910;1;11111111;2', '11111111;2;10099910;1234566'];
  expect(await convert({ ...OWN, account: '1' }, ...rows)).toEqual([`R ${OWN.iban} 01`]);
});

test('account columns under unknown names do not turn rows into moves of a whole BLZ', async () => {
  const load = (text) => ChangeTable.load(bufferSource('changes.csv', text));
  await expect(load('BLZ alt;Nr;BLZ neu;Nr2\n11111111;1;22222222;2')).rejects.toThrow('Kontonummer alt');
  expect((await load('old_blz,new_blz\n11111111,22222222')).concerns(11111111)).toBe(true);
});

test('a chain goes on where a rule or a successor leads to an account that the table moves', async () => {
  const moved = [`R ${OWN.iban} 15`];
  const merged = ['11111111;;50079990;', '50079990;75269100;10099910;1234566'];
  expect(await convert({ ...SHIFTED, blz: '11111111' }, ...merged)).toEqual(moved);
  expect(await convert({ blz: '37099910', account: '111' }, '37099910;1115;10099910;1234566')).toEqual(moved);
  const succeeded = { blz: '10099920', account: '2345676' };
  expect(await convert(succeeded, '10099910;2345676;;1234566')).toEqual(moved);
});

test('a table that undoes a successor does not go round for ever', async () => {
  expect(await convert(OWN, '10099910;;10099920;')).toEqual([`R ${OWN.iban} 13`]);
});

test('an account that the table has with its sub-account does not get a second one', async () => {
  // Under rule 0020, both 50005 and 5000500 pass with 00 appended.
  expect(await convert({ ...SHIFTED, account: '50005' }, '50079990;5000500;30099910;')).toEqual([
    expect.stringMatching(/300999100005000500 15$/),
  ]);
});

test('an account that goes along with its BLZ is in doubt if the two rules read it differently', async () => {
  const move = '50079990;;30099910;';
  expect(await convert(SHIFTED, move)).toEqual([expect.stringMatching(/0000752691 51$/)]);
  expect(await convert({ ...SHIFTED, account: '75269100' }, move)).toEqual([
    expect.stringMatching(/0075269100 15$/),
  ]);
});

test('a move that leads nowhere is blamed on the table', async () => {
  const { problems } = await answer(lines(csv(OWN)), { changes: await changeTable('10099910;;11111111;') });
  expect(problems[0].message).toMatch(/table of changes moves .* not in the directory/);
});

const DATED = 'BLZ alt;Konto alt;BLZ neu;Konto neu;Gültig ab';
const read = (rows: string[], options = {}) =>
  ChangeTable.read(bufferSource('changes.csv', lines(...rows)), options);

/** The accounts are at a bank without check digits. Gives the new number and the code of each. */
async function moved(changes, accounts: string[], day = now) {
  const file = lines(...accounts.map((account) => csv({ blz: '30099910', account })));
  const { rows } = await answer(file, { changes, now: day });
  return rows().map((row) => row.replace(/^R DE\d{10}0*/, ''));
}
const doubts = (changes) => changes.check(converter, now).map(({ code, line }) => `${code} ${line}`);

test('a row waits for its day in Germany', async () => {
  const changes = await read([
    DATED,
    '30099910;1;;2;04.03.2026',
    '30099910;5;;6;',
    '30099910;7;;8;2026-03-03T00:00:00',
  ]);
  expect(await moved(changes, ['1', '5', '7'])).toEqual(['1 00', '6 01', '8 01']);
  expect(await moved(changes, ['1'], new Date('2026-03-03T23:00:00Z'))).toEqual(['2 01']);
  expect(await moved(changes, ['1'], new Date('2026-03-03T22:59:00Z'))).toEqual(['1 00']);
  expect(doubts(changes)).toEqual(['not-yet-in-force 2']);
});

test.each(['03/04/2026', 'bald', '31.02.2026', '00.00.2026', '46000'])(
  'the day "%s" refuses the table',
  async (day) => {
    await expect(read([DATED, `30099910;1;;2;${day}`])).rejects.toMatchObject({
      problem: { line: 2, field: 'Gültig ab' },
    });
  },
);

test('a garbled "Gültig ab" is still read, and a table without rows is warned of', async () => {
  expect((await read([DATED.replace('ü', 'Ã¼'), '30099910;1;;2;01.07.2099'])).waiting(now)).toBe(1);
  expect(doubts(await read([DATED]))).toEqual(['no-changes null']);
});

test('a date column under another name is warned of, and can be chosen', async () => {
  const rows = [DATED.replace('Gültig ab', 'Termin'), '30099910;1;;2;01.07.2099'];
  expect(doubts(await read(rows))).toEqual(['column-left-out 1']);
  expect(await moved(await read(rows, { columns: { validFrom: 'Termin' } }), ['1'])).toEqual(['1 00']);
});

test('a freed number that may have been given out again is warned of, and in doubt', async () => {
  const rows = [DATED, '30099910;1001;;2001', '30099910;2001;;3001'];
  const chain = await read(rows);
  expect(chain.check(converter, now)).toMatchObject([
    { code: 'two-holders', line: 2, message: expect.stringContaining('line 3') },
  ]);
  expect(await moved(chain, ['1001', '2001'])).toEqual(['3001 51', '3001 01']);

  const step = await read(rows, { oneStep: true });
  expect([doubts(step), await moved(step, ['1001', '2001'])]).toEqual([[], ['2001 01', '3001 01']]);
});

test('so it is where a whole BLZ moves onto numbers that are renumbered', async () => {
  const changes = await read([DATED, '11111111;;30099910;', '30099910;2;;3']);
  expect(doubts(changes)).toEqual(['two-holders 2']);
  const { rows } = await answer(lines(csv({ blz: '11111111', account: '2' })), { changes });
  expect(rows()[0]).toMatch(/0003 51$/);
});

test.each([
  ['01.01.2025', '01.01.2026', '3001 01'],
  ['01.01.2026', '01.01.2025', '2001 01'],
])('the days %s and %s say whether two rows are a chain', async (first, second, expected) => {
  const changes = await read([DATED, `30099910;1001;;2001;${first}`, `30099910;2001;;3001;${second}`]);
  expect([doubts(changes), await moved(changes, ['1001'])]).toEqual([[], [expected]]);
});

test('in one step, two accounts can swap their numbers', async () => {
  const changes = await read([DATED, '30099910;1;;2', '30099910;2;;1'], { oneStep: true });
  expect(await moved(changes, ['1', '2'])).toEqual(['2 01', '1 01']);
});

test.each([false, true])(
  'two rows with one new account are warned of, and in doubt (one step: %s)',
  async (oneStep) => {
    const changes = await read([DATED, '30099910;1;;9', '30099910;2;;9', '30099910;3;;4', '30099910;4;;4'], {
      oneStep,
    });
    expect(doubts(changes)).toEqual(['two-holders 3', 'two-holders 5']);
    expect(await moved(changes, ['1', '2', '3', '4'])).toEqual(['9 51', '9 51', '4 51', '4 00']);
  },
);

test('a row that keeps its number means no change, also where the rest of its BLZ moves', async () => {
  expect(await convert(OWN, '10099910;1234566;10099910;1234566', '10099910;;30099910;')).toEqual([
    `R ${OWN.iban} 00`,
  ]);
});

test.each([
  ['10099910;;30099901;', 'BLZ neu'],
  ['10099910;1234566;;1234567', 'Kontonummer neu'],
  ['10099910;1234566;20099930;88112237', 'BLZ neu'],
])('the directory does not know the target of %s', async (row, field) => {
  const changes = await read([DATED, '11111111;;22222222;', '22222222;;30099910;', row]);
  expect(() => changes.check(converter, now)).toThrow(`changes.csv, line 4, ${field}: `);
  const later = await read([DATED, `${row};01.07.2099`]);
  expect(doubts(later)).toEqual(['unknown-target 2', 'not-yet-in-force 2']);
});

test.each([
  ['IBAN alt;IBAN neu', `${OWN.iban};${SHIFTED.iban}`],
  ['IBAN;Neue IBAN', `${OWN.iban.toLowerCase()};DE07 5007 9990 0075 2691 00`],
  ['BLZ;Konto;IBAN neu', `10099910;1234566;${SHIFTED.iban}`],
  ['IBAN alt;BLZ neu;Konto neu', `${OWN.iban};50079990;752691`],
  ['BLZ alt;Konto alt;BLZ neu;Konto neu;IBAN', `10099910;1234566;50079990;752691;${SHIFTED.iban}`],
])('a table with %s is read, and a new IBAN gets no second sub-account', async (...rows) => {
  const result = await answer(lines(csv(OWN), csv({ ...OWN, oldIban: 'DE69' })), {
    changes: await read(rows),
  });
  expect(result.rows()).toEqual(Array(2).fill(`R ${SHIFTED.iban} 15`));
});

test('an old IBAN finds the account as it is typed, and no other with the same digits', async () => {
  const changes = await read([
    'IBAN alt;IBAN neu',
    `${converter.convert(SHIFTED.blz, '50005').iban};${OWN.iban}`,
  ]);
  const file = lines(csv({ ...SHIFTED, account: '50005' }), csv({ ...SHIFTED, account: '5000500' }));
  expect((await answer(file, { changes })).rows()).toEqual([
    `R ${OWN.iban} 15`,
    expect.stringMatching(/500799900500050000 /),
  ]);
});

test.each([
  ['IBAN neu', 'IBAN alt;IBAN neu', `${OWN.iban};DE68100999100004455664`],
  ['IBAN neu', 'IBAN alt;IBAN neu', `${OWN.iban};AT611904300234573201`],
  ['IBAN neu', 'IBAN alt;IBAN neu', `${OWN.iban};`],
  ['IBAN alt', 'IBAN alt;IBAN neu', `;${OWN.iban}`],
  ['IBAN neu', 'BLZ;Konto;BLZ neu;Konto neu;IBAN neu', `10099910;1;10099910;4455663;${OWN.iban}`],
  [null, 'BLZ;Konto;Ziel-BLZ;Konto neu', '10099910;1;30099910;2'],
])('a fault in %s refuses the table (%#)', async (field, ...rows) => {
  await expect(read(rows)).rejects.toMatchObject({ problem: { field } });
});

const workbook = (name: string) =>
  ChangeTable.load(fileSource(packagePath('test/fixtures/office-files', name)));

test('an error cell of a workbook refuses the table, and a merged cell has its value in each row', async () => {
  await expect(workbook('changes-error-cell.xlsx')).rejects.toMatchObject({
    problem: { code: 'error-cell', line: 3, field: 'Kontonummer neu' },
  });
  const changes = await workbook('changes-merged.xlsx');
  const { rows } = await answer(lines(csv({ ...OWN, account: '7654320' })), { changes });
  expect(rows()).toEqual(['R DE53300999100004455663 15']);
});
