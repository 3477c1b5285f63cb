import { expect, test } from 'vitest';
import { personKeyOf, type PersonFacts } from './person.rules.js';

/** Each report is replaced by the next. Gives whose the first one is. */
function personOfFirst(line: Partial<PersonFacts>[]) {
  const reports = line.map((facts, at): PersonFacts => {
    const successorId = at < line.length - 1 ? String(at + 2) : null;
    const state = successorId ? 'replaced' : 'accepted';
    const usual = { kind: 'iban', idNr: 'A', nameKey: 'probst,paul', hasBadIdNr: false } as const;
    return { id: String(at + 1), state, successorId, ...usual, ...facts };
  });
  return personKeyOf(reports[0], new Map(reports.map((report) => [report.id, report])));
}

const PETRA = { nameKey: 'probst,petra' };

test.each<[string, Partial<PersonFacts>[], string]>([
  ['a corrected IdNr', [{ idNr: 'B' }, {}], 'IdNr A'],
  ['an IdNr corrected twice', [{ idNr: 'C' }, { idNr: 'B' }, {}], 'IdNr A'],
  ['a corrected name, and then the IdNr', [{ idNr: 'B', ...PETRA }, { idNr: 'B' }, {}], 'IdNr A'],
  ['a bad IdNr, corrected with the name', [{ idNr: 'B', hasBadIdNr: true, ...PETRA }, {}], 'IdNr A'],
  ['no IdNr', [{ idNr: null, ...PETRA }, {}], 'IdNr A'],
  ['a good IdNr, changed with the name', [{ idNr: 'B', ...PETRA }, {}], 'IdNr B'],
  ['a replaced report that the BZSt accepted late', [{ idNr: 'B', state: 'accepted' }, {}], 'IdNr B'],
  ["a Storno that was turned to a namesake's report", [{ idNr: 'B', kind: 'storno' }, {}], 'IdNr B'],
  ['a successor that is erased', [{}, { idNr: null, nameKey: null }], 'IdNr A'],
  ['all erased', [{ idNr: null }, { idNr: null }], 'report 2'],
  ['two that name each other', [{}, { state: 'replaced', successorId: '1' }], 'IdNr A'],
])('%s', (_, line, person) => {
  expect(personOfFirst(line)).toBe(person);
});
