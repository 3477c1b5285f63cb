/** Swedish happens to write dates as ISO 8601 does. */
const BERLIN_TIME = new Intl.DateTimeFormat('sv-SE', {
  timeZone: 'Europe/Berlin',
  dateStyle: 'short',
  timeStyle: 'medium',
});

/** `2026-01-05 11:00:00` */
export function berlinTime(date: Date): string {
  return BERLIN_TIME.format(date);
}

/** Turns `2026-01-05` into `05.01.2026`. */
export function germanDay(day: string): string {
  return day.replace(/^(\d{4})-(\d\d)-(\d\d)/, '$3.$2.$1');
}

/** `05.01.2026 11:00:00`, in Berlin. */
export function germanTime(date: Date): string {
  return germanDay(berlinTime(date));
}
