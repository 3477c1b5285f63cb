import cron from 'node-cron';

export const TIME_ZONE = 'Europe/Berlin';
export const OFF = 'off';

const HOUR = 3_600_000;
/** From one 29 February to the next can be eight years. */
const HORIZON = 9 * 366 * 24 * HOUR;

const wallClock = new Intl.DateTimeFormat('sv-SE', {
  timeZone: TIME_ZONE,
  dateStyle: 'short',
  timeStyle: 'medium',
});

/** `2026-03-29 03:00:00` */
export function localTime(time: Date | number): string {
  return wallClock.format(time);
}

/** What the wall clock shows, as if that were UTC. */
const wallTime = (time: number): number => Date.parse(`${localTime(time).replace(' ', 'T')}Z`);

/**
 * The first time after `after` that a schedule names. Left to itself, node-cron drops a run in the hour that
 * spring skips, and pauses for the hour that autumn repeats. Here, as in Unix cron, the former is made up
 * in the next hour, and the latter is served twice by hourly schedules and once by all others.
 */
export function nextRun(schedule: string, after: Date): Date | null {
  if (schedule === OFF) return null;
  const { hour, minute, second } = cron.parse(schedule);
  const offsets = minute.flatMap((m) => second.map((s) => (m * 60 + s) * 1000)).sort((a, b) => a - b);
  const pattern = cron.createTask(schedule, () => undefined, { timezone: 'UTC' });
  const names = (wallHour: number): boolean => pattern.match(new Date(wallHour + (offsets[0] ?? 0)));
  const from = after.getTime();
  try {
    for (let start = from - (from % HOUR); start < from + HORIZON; start += HOUR) {
      const [before, now] = [wallTime(start - HOUR), wallTime(start)];
      if (now === before && new Set(hour).size < 24) continue;
      const named = names(now) || (now - before > HOUR && names(now - HOUR));
      const offset = named ? offsets.find((candidate) => start + candidate > from) : undefined;
      if (offset !== undefined) return new Date(start + offset);
    }
    return null;
  } finally {
    void pattern.destroy();
  }
}
