export const DAY_MS = 86_400_000;

/** The time, for everything that is stored or compared. Tests put in their own. */
export class Clock {
  now(): Date {
    return new Date();
  }
}
