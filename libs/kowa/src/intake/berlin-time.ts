const HOUR = 3_600_000;
const MOST_REMEMBERED = 10_000;

let zoneNames: Intl.DateTimeFormat | undefined;
const offsetByHour = new Map<number, number>();

/** Asking Intl takes longer than all other checks of a row together, so each hour is asked once. */
function offsetAt(instant: number): number {
  const hour = Math.floor(instant / HOUR);
  let offset = offsetByHour.get(hour);
  if (offset === undefined) {
    zoneNames ??= new Intl.DateTimeFormat('en', { timeZone: 'Europe/Berlin', timeZoneName: 'longOffset' });
    offset = zoneNames.format(hour * HOUR).endsWith('+02:00') ? 2 * HOUR : HOUR;
    if (offsetByHour.size === MOST_REMEMBERED) offsetByHour.clear();
    offsetByHour.set(hour, offset);
  }
  return offset;
}

/** When Berlin's clocks showed this time (given as if it were UTC): once, or twice or never as they change. */
export function berlinInstants(clock: number): number[] {
  return [clock - 2 * HOUR, clock - HOUR].filter((instant) => instant + offsetAt(instant) === clock);
}

const dayAt = (clock: number): number =>
  Number(new Date(clock).toISOString().slice(0, 10).replaceAll('-', ''));

let latest = { time: NaN, day: NaN };

/** The day in Berlin as the number yyyymmdd. All rows of a file ask about the same instant. */
export function berlinDay(instant: Date): number {
  const time = instant.getTime();
  if (time !== latest.time) {
    // Summer time changes the day for one hour only, and Intl is slow to start.
    const offset = dayAt(time + HOUR) === dayAt(time + 2 * HOUR) ? HOUR : offsetAt(time);
    latest = { time, day: dayAt(time + offset) };
  }
  return latest.day;
}
