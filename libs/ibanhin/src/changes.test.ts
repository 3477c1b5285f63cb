import { bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { ChangeTable } from './changes.js';
import { OTHER, OWN, SHIFTED, answer, changeTable, csv, lines } from './convert.fixture.js';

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
  ['cycle', 2, ['11111111;1;11111111;1']],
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
