import type { SYSTEM } from '../../../platform/audit/audit-trail.js';

/** The author of what came through the inbox. */
const NO_PERSON: typeof SYSTEM = 'system';

/** A login and a shell account of one name, such as `Anna` and `cli:anna`, are one person. */
export const personBehind = (actor: string): string => actor.toLowerCase().replace(/^cli:/, '');

/** The people among these authors, each once and in order. */
export function peopleAmong(authors: readonly string[]): string[] {
  return [...new Set(authors.filter((author) => author !== NO_PERSON).map(personBehind))].sort();
}

export interface AuthoredImport {
  readonly id: string;
  /** Its own author, and those who carry over to its reports. */
  readonly authors: readonly string[];
}

/** The ids of the imports, in one list for each set of people. The lists keep the order of the imports. */
export function groupByAuthors(imports: readonly AuthoredImport[]): string[][] {
  const groups = new Map<string, string[]>();
  for (const { id, authors } of imports) {
    const key = JSON.stringify(peopleAmong(authors));
    const group = groups.get(key) ?? [];
    group.push(id);
    groups.set(key, group);
  }
  return [...groups.values()];
}
