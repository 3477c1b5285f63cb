import cron from 'node-cron';
import { afterEach, expect, test, vi } from 'vitest';
import { TIME_ZONE, nextRun } from './schedule.js';

function runs(schedule, from, count) {
  let time = new Date(from);
  return Array.from({ length: count }, () => (time = nextRun(schedule, time)).toISOString().slice(0, 16));
}

afterEach(() => vi.useRealTimers());

// In 2026 Berlin's clocks go from 02:00 to 03:00 on 29 March, and from 03:00 to 02:00 on 25 October, at 01:00 UTC.
test.each([
  ['06:00 stays 06:00 in spring', '0 6 * * *', '2026-03-28T00:00Z', ['2026-03-28T05:00', '2026-03-29T04:00']],
  ['06:00 stays 06:00 in autumn', '0 6 * * *', '2026-10-24T00:00Z', ['2026-10-24T04:00', '2026-10-25T05:00']],
  [
    'the skipped 02:30 is made up',
    '30 2 * * *',
    '2026-03-28T12:00Z',
    ['2026-03-29T01:30', '2026-03-30T00:30'],
  ],
  [
    '02:30 and 03:30 become one',
    '30 2,3 * * *',
    '2026-03-28T12:00Z',
    ['2026-03-29T01:30', '2026-03-30T00:30'],
  ],
  ['the double 02:30 runs once', '30 2 * * *', '2026-10-24T12:00Z', ['2026-10-25T00:30', '2026-10-26T01:30']],
  [
    'an interval holds in spring',
    '*/30 * * * *',
    '2026-03-29T00:30Z',
    ['2026-03-29T01:00', '2026-03-29T01:30'],
  ],
  [
    'an interval holds in autumn',
    '*/30 * * * *',
    '2026-10-25T00:30Z',
    ['2026-10-25T01:00', '2026-10-25T01:30'],
  ],
  ["the weekday is Berlin's", '30 0 * * mon', '2026-06-01T12:00Z', ['2026-06-07T22:30', '2026-06-14T22:30']],
  ['a leap day is found', '0 12 29 2 *', '2026-01-01T00:00Z', ['2028-02-29T11:00']],
])('%s', (_, schedule, from, expected) => {
  expect(runs(schedule, from, expected.length)).toEqual(expected);
});

test.each(['*/7 * * * * *', '5,35 8-17 * * 1-5', '0 0 1 * *', '15 23 L * *'])(
  'away from the clock changes, %s agrees with node-cron',
  (schedule) => {
    vi.useFakeTimers({ now: new Date('2026-05-29T14:59:58.500Z') });
    const expected = cron.createTask(schedule, () => {}, { timezone: TIME_ZONE }).getNextRuns(4);
    let time = new Date();
    expect(expected.map(() => (time = nextRun(schedule, time)))).toEqual(expected);
  },
);

test('off has no next run', () => {
  expect(nextRun('off', new Date())).toBeNull();
});
