import { DAY_MS } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/sql.js';
import type { Reply } from '../../platform/http/endpoint.js';
import { berlinTime } from '../../platform/berlin-time.js';
import { inScope, type Scope } from '../../platform/scope.js';
import { countReturnCodes, isSuccess, tally } from '../reports/index.js';

/** The BZSt's return codes on each of the last `length` days, and their totals. */
export async function readAnswers(
  tx: Tx,
  now: Date,
  length: number,
  scope: Scope,
): Promise<Pick<Reply<'getOverview'>, 'answers' | 'returnCodes'>> {
  const today = Date.parse(berlinTime(now).slice(0, 10));
  const days = Array.from({ length }, (_, at) =>
    new Date(today - (length - 1 - at) * DAY_MS).toISOString().slice(0, 10),
  );
  const inPeriod = ['answered_on BETWEEN ? AND ?', days[0], days.at(-1)] as const;
  const own = inScope('reporter_id', scope);
  const counts = await tally<{ answered_on: string; return_code: string }>(
    tx,
    'answered_on, return_code',
    inPeriod,
    own,
  );
  const countsOn = (day: string): Record<string, number> =>
    Object.fromEntries(
      counts.filter((count) => count.answered_on === day).map((count) => [count.return_code, count.count]),
    );
  return {
    answers: days.map((day) => ({ day, counts: countsOn(day) })),
    returnCodes: (await countReturnCodes(tx, inPeriod, own)).map((code) => ({
      ...code,
      accepted: isSuccess(code.code),
    })),
  };
}
