import { peopleAmong } from '../../../platform/audit/actors.js';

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
