import type { SYSTEM } from './audit-trail.js';

/** The author of what came through the inbox. */
const NO_PERSON: typeof SYSTEM = 'system';

/** A login and a shell account of one name, such as `Anna` and `cli:anna`, are one person. */
export const personBehind = (actor: string): string => actor.toLowerCase().replace(/^cli:/, '');

/** The people among these actors, each once and in order. */
export function peopleAmong(actors: readonly string[]): string[] {
  return [...new Set(actors.filter((actor) => actor !== NO_PERSON).map(personBehind))].sort();
}
