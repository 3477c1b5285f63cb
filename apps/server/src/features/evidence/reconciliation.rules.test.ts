import { expect, test } from 'vitest';
import { addsUp, reconcile, reconcileEach, withListedRows } from './reconciliation.rules.js';

const group = (came, settled, state, count, reporterId = 'bank') => ({
  ...{ reporterId, came, settled, state, count, event: null },
  ...{ way: settled && state, isOpen: ['invalid', 'sent'].includes(state) },
});

const SOUND = {
  reports: [
    group('before', 'before', 'accepted', 100),
    group('before', 'during', 'dismissed', 2),
    group('before', null, 'invalid', 3),
    group('during', 'during', 'accepted', 40),
    group('during', 'after', 'accepted', 5),
    group('after', null, 'sent', 7),
  ],
  imports: [{ reporterId: 'bank', origin: 'file', stored: 45, repeated: 100 }],
  tallies: [{ reporterId: 'bank', count: 10 }],
};

const changed = (place, changes) => ({
  ...SOUND,
  reports: SOUND.reports.with(place, { ...SOUND.reports[place], ...changes }),
});
const failing = ({ proofs }) =>
  proofs.filter(({ expected, counted }) => expected !== counted).map(({ name }) => name);

test('sound counts add up', () => {
  const figures = withListedRows(reconcile(SOUND), 50);
  expect(figures).toMatchObject({ opening: 5, came: 45, settled: 42, closing: 8, repeatedRows: 100 });
  expect(addsUp(figures)).toBe(true);
});

test.each([
  ['a report of the period is gone', changed(3, { count: 39 }), ['balance', 'imports']],
  ['a report was closed without a time', changed(2, { isOpen: false }), ['balance', 'tallies']],
  ['a settled report is open again', changed(1, { isOpen: true }), ['balance', 'tallies']],
  ['an open report is gone unnoticed by the count', changed(2, { count: 2 }), ['tallies']],
])('a difference shows if %s', (_, counts, proofs) => expect(failing(reconcile(counts))).toEqual(proofs));

test('a difference shows if the workbook lacks a row', () => {
  expect(failing(withListedRows(reconcile(SOUND), 49))).toEqual(['rows']);
});

test('a report that has changed its Melder shows for both', () => {
  const counts = changed(3, { reporterId: 'other' });
  expect([reconcile(counts), ...reconcileEach(counts).values()].map(addsUp)).toEqual([true, false, false]);
});
