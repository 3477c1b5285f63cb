import { describe, expect, test } from 'vitest';
import { RULE_NAMES, decide } from './verdict.js';

// Times are small numbers, and the import runs at 100. A row or report is about account A unless it says otherwise.
const A = { kind: 'iban', iban: 'DE16100999100000001001', reason: null, fingerprint: 'a' };
const A_RENAMED = { ...A, fingerprint: 'a, other name' };
const B = { ...A, iban: 'DE86100999100000001002', fingerprint: 'b' };
const MISTYPED = { ...A, iban: 'DE00', fingerprint: 'mistyped', state: 'invalid', fault: 'iban-invalid' };
const STORNO = { kind: 'storno', iban: null, reason: null, fingerprint: 'storno' };

const AUFHE = { kind: 'leermeldung', iban: null, reason: 'AUFHE', fingerprint: 'aufhe' };

const OTHER_MELDER = { reporterId: 'other' };
const CANCELLED = { state: 'cancelled', hasStorno: true };
const INVALID = { state: 'invalid', fault: 'missing-value' };
const REJECTED = { state: 'rejected', returnCode: '01' };
/** Report 1 names A, and a reviewer has corrected it to B. */
const CORRECTED = [
  { state: 'replaced', successorId: '2' },
  { ...B, origin: 'correction' },
];
/** Report 1 names A and is accepted. A reviewer's correction to B was refused, and report 3 has taken its place. */
const CORRECTION_REPLACED = [A, { ...B, origin: 'correction', state: 'replaced', successorId: '3' }];

/** The first report of `stored` has the number 1 and the time 10, the second 2 and 20, and so on. */
function verdictOn({ row = {}, stored = [], replaces, target, ...context }) {
  const incoming = { ...A, statedAt: null, fault: null, ...row };
  const reports = stored.map((report, index) => ({
    ...{ ...A, id: `${index + 1}`, importNumber: index + 1, reporterId: 'bank', origin: 'file' },
    ...{
      state: 'accepted',
      fault: null,
      returnCode: null,
      hasStorno: false,
      successorId: null,
      repeatedInImport: null,
    },
    ...{ createdAt: 10 * (index + 1), importedAt: 10 * (index + 1), ...report },
  }));
  const facts = {
    reportsOfPerson: incoming.kind === 'storno' ? [] : reports,
    reportsWithSameContent: reports.filter(({ fingerprint }) => fingerprint === incoming.fingerprint),
    predecessor: reports[replaces - 1] ?? null,
    stornoTarget: reports[target - 1] ?? null,
    hasEarlierStorno: reports[target - 1]?.hasStorno ?? false,
  };
  const origin = replaces ? 'correction' : 'file';
  return decide(incoming, facts, {
    reporterId: 'bank',
    origin,
    now: new Date(100),
    repeated: false,
    ...context,
  });
}

// prettier-ignore
/** For each rule: its outcome and fault, and the cases that it decides. Those of `is-news` narrowly miss another rule. */
const CASES = {
  'repeats-row-of-file': ['unchanged', null, {
    'a second row of the file': { row: { fault: 'duplicate' } },
  }],
  'equals-current-report': ['unchanged', null, {
    'an accepted report': { stored: [A] },
    'a report that is on its way': { stored: [B, { state: 'ready' }] },
    'a row whose timestamp has grown too old': { row: { fault: 'timestamp-too-old', statedAt: 1 }, stored: [A] },
    'another Melder names the same account': { stored: [A, { ...A_RENAMED, ...OTHER_MELDER }] },
    "the other Melder's account was cancelled": { stored: [A, { ...B, ...OTHER_MELDER, ...CANCELLED }] },
    "the row is older than the other Melder's": { row: { statedAt: 15 }, stored: [A, { ...B, ...OTHER_MELDER }] },
  }],
  'is-report-that-went-out': ['unchanged', null, {
    'an overtaken report with its timestamp': { row: { statedAt: 10 }, stored: [A, B] },
    'the person has returned since they dropped out': { row: { statedAt: 10 }, stored: [A, { ...AUFHE, origin: 'dropout' }, B, { ...B, origin: 'resend' }] },
    'a Storno that comes again': { row: STORNO, stored: [CANCELLED, STORNO], target: 1 },
  }],
  'fails-own-check': ['invalid', null, {
    'a faulty row': { row: { fault: 'missing-value' } },
    'a faulty row is not held against newer reports': { row: { fault: 'missing-value', statedAt: 5 }, stored: [B] },
    'a faulty row returns after the source had mended it': { row: { fault: 'missing-value' }, stored: [{ state: 'replaced' }, B] },
    "a reviewer's faulty row": { row: { fault: 'missing-value' }, stored: [INVALID], replaces: 1 },
  }],
  'target-has-storno': ['invalid', 'storno-already-cancelled', {
    'a second Storno': { row: STORNO, stored: [{ hasStorno: true }], target: 1 },
  }],
  'target-not-accepted': ['invalid', 'storno-not-accepted', {
    'a rejected report': { row: STORNO, stored: [REJECTED], target: 1 },
    'a report without an answer': { row: STORNO, stored: [{ state: 'sent' }], target: 1 },
    "another Melder's report": { row: STORNO, stored: [OTHER_MELDER], target: 1 },
    'a Storno': { row: STORNO, stored: [{ ...STORNO, fingerprint: 'other' }], target: 1 },
  }],
  'account-was-cancelled': ['invalid', 'was-cancelled', {
    'the same row': { stored: [CANCELLED] },
    'its Storno is still on its way': { stored: [{ hasStorno: true }] },
    'another name': { row: A_RENAMED, stored: [CANCELLED] },
    'a later timestamp': { row: { statedAt: 90 }, stored: [CANCELLED] },
    'a submission': { stored: [CANCELLED], origin: 'submission' },
    'another Melder': { stored: [{ ...CANCELLED, ...OTHER_MELDER }] },
    'an older report with the account is still accepted': { stored: [A, { ...A_RENAMED, ...CANCELLED }] },
    'a mistyped IBAN in between': { stored: [CANCELLED, MISTYPED] },
    'an outdated row in between': { stored: [CANCELLED, { ...B, ...INVALID, fault: 'newer-report' }] },
    "a third Melder's account in between": { stored: [CANCELLED, { ...B, ...OTHER_MELDER }] },
    "a reviewer's account in between": { stored: [CANCELLED, { ...B, origin: 'correction' }] },
    'another account was rejected before the Storno': { stored: [{ ...CANCELLED, successorId: '3' }, { ...B, ...REJECTED }, { ...STORNO, origin: 'cancellation' }] },
    'another account before it': { stored: [B, CANCELLED] },
    'an older account was adopted afterwards': { stored: [CANCELLED, { ...B, createdAt: 1 }] },
    'a later report with the account has not gone out yet': { stored: [CANCELLED, { ...A_RENAMED, state: 'batched' }] },
    'a resend was rejected before the Storno': { row: A_RENAMED, stored: [{ ...CANCELLED, successorId: '3' }, { ...REJECTED, origin: 'resend' }, { ...STORNO, origin: 'cancellation' }] },
    'the same, with the Storno on its way': { row: A_RENAMED, stored: [{ hasStorno: true }, { ...REJECTED, origin: 'resend' }, { ...STORNO, state: 'sent', origin: 'cancellation' }] },
    'resent, and cancelled again': { stored: [CANCELLED, { ...CANCELLED, origin: 'resend' }] },
  }],
  'account-was-corrected': ['invalid', 'was-corrected', {
    'another name': { row: A_RENAMED, stored: CORRECTED },
    'the correction was rejected': { row: A_RENAMED, stored: [CORRECTED[0], { ...CORRECTED[1], ...REJECTED }] },
    'corrected to another person': { row: A_RENAMED, stored: [{ state: 'replaced', successorId: '9' }] },
    'corrected to the account that was in force': { row: A_RENAMED, stored: [B, { state: 'replaced', successorId: '1' }] },
    'an accepted report was corrected': { row: A_RENAMED, stored: [A, CORRECTED[1]] },
    'the correction of an accepted report was resent twice': { row: A_RENAMED, stored: [...CORRECTION_REPLACED, { ...B, origin: 'resend', state: 'replaced', successorId: '4' }, { ...B, origin: 'resend' }] },
    'an older account was adopted afterwards': { row: A_RENAMED, stored: [...CORRECTED, { ...B, createdAt: 1 }] },
    'the same row after a mistyped one': { stored: [...CORRECTED, MISTYPED] },
  }],
  'older-than-latest-report': ['invalid', 'newer-report', {
    "behind any Melder's report": { row: { statedAt: 9 }, stored: [{ ...B, ...OTHER_MELDER }] },
    'behind a cancelled report': { row: { statedAt: 9 }, stored: [{ ...B, ...CANCELLED }] },
    'a person returns with their old timestamp after a Leermeldung': { row: { statedAt: 10 }, stored: [A, { ...B, origin: 'dropout' }] },
    'the same after the Leermeldung was resent': { row: { statedAt: 10 }, stored: [A, { ...AUFHE, origin: 'dropout' }, { ...AUFHE, origin: 'resend' }] },
    'the same after the Leermeldung was corrected': { row: { statedAt: 10 }, stored: [A, { ...AUFHE, origin: 'dropout', state: 'replaced', successorId: '3' }, { ...AUFHE, origin: 'correction' }] },
  }],
  'overtaken-while-held': ['invalid', 'newer-report', {
    'a report came while the stock waited': { stored: [A, B], heldSince: new Date(15) },
  }],
  'replaces-overtaken-report': ['invalid', 'newer-report', {
    'a correction behind a newer report': { row: A_RENAMED, stored: [REJECTED, B], replaces: 1 },
    'a timestamp in the future does not count': { row: A_RENAMED, stored: [{ ...INVALID, createdAt: 999 }, B], replaces: 1 },
  }],
  'replaces-retracted-row': ['invalid', 'newer-report', {
    'the source is back at its account': { row: B, stored: [{ repeatedInImport: 3 }, { ...B, ...INVALID }], replaces: 2 },
  }],
  'same-time-other-account': ['invalid', 'conflict', {
    'two accounts at one time': { row: { statedAt: 10 }, stored: [B] },
  }],
  'newer-account-in-review': ['invalid', 'refused-rival', {
    'an older row': { row: { statedAt: 5 }, stored: [{ ...B, ...INVALID }] },
    'the correction of an older row': { row: A_RENAMED, stored: [INVALID, { ...B, ...REJECTED }], replaces: 1 },
  }],
  'overtaken-by-other-melder': ['invalid', 'other-melder', {
    'a stock after another Melder': { stored: [A, { ...B, ...OTHER_MELDER }] },
  }],
  'file-comes-again': ['invalid', 'file-repeated', {
    'an old file': { stored: [A, B], repeated: true },
    'its row was rejected, and the source has mended it': { stored: [{ state: 'replaced', successorId: '2' }, B], repeated: true },
    'its row was cancelled, and another account came in between': { stored: [CANCELLED, { ...B, ...INVALID }], repeated: true },
  }],
  'faulty-row-comes-again': ['known', null, {
    'still in review': { row: { fault: 'missing-value' }, stored: [INVALID, B] },
    dismissed: { row: { fault: 'missing-value' }, stored: [{ ...INVALID, state: 'dismissed' }] },
    submitted: { row: { fault: 'missing-value' }, stored: [INVALID], origin: 'submission' },
  }],
  'refused-row-comes-again': ['known', null, {
    'older history was adopted after its rejection': { stored: [REJECTED, { ...B, createdAt: 1 }] },
    'older history was adopted after its dismissal': { stored: [{ state: 'dismissed' }, { ...B, createdAt: 1 }] },
    rejected: { stored: [REJECTED] },
    withdrawn: { stored: [{ state: 'invalid', fault: 'withdrawn' }] },
    'corrected in its name': { stored: [CORRECTED[0], { ...A_RENAMED, origin: 'correction' }] },
    'rejected for its timestamp, which is the same': { row: { statedAt: 10 }, stored: [{ ...REJECTED, returnCode: '04' }] },
  }],
  'corrected-row-comes-again': ['known', 'was-corrected', {
    'an accepted report was corrected': { stored: [A, CORRECTED[1]] },
    'the correction was resent': { stored: [...CORRECTION_REPLACED, { ...B, origin: 'resend' }] },
  }],
  'is-news': ['ready', null, {
    'a new person': {},
    'a person returns after a Leermeldung had replaced their rejected report': { stored: [{ ...REJECTED, state: 'replaced', successorId: '2' }, { ...B, origin: 'dropout' }] },
    'a person returns after their Leermeldung was corrected': { stored: [A, { ...AUFHE, origin: 'dropout', state: 'replaced', successorId: '3' }, { ...AUFHE, origin: 'correction' }] },
    'a corrected account after the resent correction was cancelled': { stored: [...CORRECTION_REPLACED, { ...B, ...CANCELLED, origin: 'resend' }] },
    'a cancelled account after the source has repeated an older one': { stored: [CANCELLED, { ...B, createdAt: 1, repeatedInImport: 3 }] },
    'a held stock that nothing has overtaken': { stored: [A, B], heldSince: new Date(25) },
    'a new name': { row: A_RENAMED, stored: [A] },
    'A, B and A again': { stored: [A, B] },
    'a change back to a rejected row that was adopted with its successor': { stored: [{ state: 'replaced', successorId: '2' }, { ...B, importNumber: 1 }] },
    'a new row in a repeated file': { stored: [B], repeated: true },
    'a later timestamp than the other Melder': { row: { statedAt: 21 }, stored: [A, { ...B, ...OTHER_MELDER }] },
    'a submission after another Melder': { stored: [A, { ...B, ...OTHER_MELDER }], origin: 'submission' },
    'a submission of a rejected row': { stored: [REJECTED], origin: 'submission' },
    'a change back to a rejected row': { stored: [REJECTED, B] },
    'a row that passes the check which it failed': { stored: [INVALID] },
    'a new timestamp after code 04': { row: { statedAt: 50 }, stored: [{ ...REJECTED, returnCode: '04' }] },
    'no timestamp, and another account in review': { stored: [{ ...B, ...INVALID }] },
    "another Melder's account in review": { row: { statedAt: 5 }, stored: [{ ...B, ...INVALID, ...OTHER_MELDER }] },
    'a reviewer resends a row that was held back': { stored: [{ ...INVALID, fault: 'refused-rival' }, { ...B, ...INVALID }], replaces: 1 },
    'a reviewer overrules a newer report with a timestamp': { row: { ...A_RENAMED, statedAt: 50 }, stored: [REJECTED, B], replaces: 1 },
    'a Storno of an accepted report': { row: STORNO, stored: [A], target: 1 },
    'a cancelled account after another one': { stored: [CANCELLED, B] },
    'a cancelled account after another one that is in review': { stored: [CANCELLED, { ...B, ...INVALID }] },
    'a cancelled account after a mistyped one that a reviewer corrected': { stored: [CANCELLED, { ...MISTYPED, state: 'replaced', successorId: '3' }, CORRECTED[1]] },
    'a cancelled account that a later report keeps in force': { stored: [CANCELLED, A_RENAMED] },
    'a cancelled account that a reviewer resends': { stored: [CANCELLED, { ...INVALID, fault: 'was-cancelled' }], replaces: 2 },
    'a cancelled account that a reviewer has resent': { stored: [CANCELLED, { ...A_RENAMED, ...REJECTED, origin: 'resend' }] },
    "a corrected account after the source has taken over the reviewer's": { stored: [CORRECTED[0], { ...CORRECTED[1], repeatedInImport: 3 }] },
    'an account that the source itself has replaced': { stored: [{ state: 'replaced', successorId: '2' }, MISTYPED] },
    'a Storno of an unknown report': { row: STORNO },
  }],
};

describe.each(Object.entries(CASES))('%s', (rule, [outcome, fault, cases]) => {
  test.each(Object.entries(cases))('%s', (_, given) => {
    expect(verdictOn(given)).toMatchObject({ rule, outcome, fault });
  });
});

test('the table has every rule, in its order', () => {
  expect(Object.keys(CASES)).toEqual(RULE_NAMES);
});

test('a verdict names the report that says the same', () => {
  expect(verdictOn({ stored: [A, REJECTED] }).equalId).toBe('1');
  expect(verdictOn({ stored: [REJECTED, REJECTED] }).equalId).toBe('2');
  expect(verdictOn({ stored: [OTHER_MELDER] }).equalId).toBeNull();
});

test("a row keeps its timestamp; one without gets the present time, or the first after the person's latest report", () => {
  expect(verdictOn({ row: { statedAt: 50 }, stored: [B] }).createdAt).toBe(50);
  expect(verdictOn({ stored: [B] }).createdAt).toBe(100);
  expect(verdictOn({ stored: [{ ...B, createdAt: 100 }] }).createdAt).toBe(101);
});

test('a row that a reviewer has corrected stays known, night after night', () => {
  expect(verdictOn({ stored: CORRECTED })).toMatchObject({ outcome: 'known', fault: 'was-corrected' });
});

test('a faulty row that names a cancelled account says so to its reviewer', () => {
  expect(verdictOn({ row: { ...A_RENAMED, fault: 'missing-value' }, stored: [CANCELLED] })).toMatchObject({
    rule: 'fails-own-check',
    fault: 'was-cancelled',
  });
});

const B_IN_REVIEW = { ...B, ...INVALID };
const REJECTED_RESEND = { ...REJECTED, origin: 'resend' };

// prettier-ignore
test.each([
  ['a new report settles older ones', { stored: [B_IN_REVIEW, { ...B, ...REJECTED }] }, ['1', '2'], false],
  ['but not a newer one', { row: { statedAt: 5 }, stored: [{ ...A_RENAMED, ...INVALID }] }, [], false],
  ["nor another Melder's", { stored: [{ ...B_IN_REVIEW, ...OTHER_MELDER }] }, [], false],
  ['an unchanged row settles what the source said in between', { stored: [A, B_IN_REVIEW] }, ['2'], true],
  ['and so does a known row', { stored: [REJECTED, B_IN_REVIEW] }, ['2'], true],
  ["with a reviewer's rejected correction of it", { stored: [A, { ...B, state: 'replaced', successorId: '3' }, { ...B, ...REJECTED_RESEND }] }, ['3'], true],
  ["but not a reviewer's report while the source's word is the same", { stored: [A, REJECTED_RESEND] }, [], true],
  ['not from a file that comes again', { stored: [A, B_IN_REVIEW], repeated: true }, [], true],
  ['not with an older timestamp', { row: { statedAt: 15 }, stored: [A, B_IN_REVIEW] }, [], false],
  ['not while another row contradicts it', { row: { fault: 'conflict' }, stored: [A, B_IN_REVIEW] }, [], false],
  ['a faulty row settles nothing', { row: { fault: 'missing-value' }, stored: [B_IN_REVIEW] }, [], false],
])('%s', (_, given, replaces, marksEqual) => {
  expect(verdictOn(given)).toMatchObject({ replaces, marksEqual });
});

describe("an unchanged row and a reviewer's rejected report", () => {
  test("settles a dropout's Leermeldung, since the person is back", () => {
    expect(verdictOn({ stored: [A, { ...B, ...REJECTED, origin: 'dropout' }] }).replaces).toEqual(['2']);
  });

  test('leaves a correction of the account open if only the name has changed', () => {
    const renamed = { ...A_RENAMED, state: 'replaced', successorId: '3' };
    const stored = [A, renamed, { ...B, ...REJECTED, origin: 'correction' }];
    expect(verdictOn({ stored })).toMatchObject({ outcome: 'unchanged', replaces: [] });
  });
});
