import { RefusalError } from '../../platform/refusal.js';
import type { Scope } from '../../platform/scope.js';
import type { OidcSettings } from '../../settings/sections/access.js';

/** A scope as it is stored: sorted, and each Melder once. */
export const storedScope = (scope: Scope): string[] | null => scope && [...new Set(scope)].sort();

/** The Melder of all the groups that the provider names. Leaving the last group gives none, and never all. */
export function scopeOfGroups(
  groups: OidcSettings['reporters'],
  granted: readonly unknown[],
): string[] | null {
  if (!groups) return null;
  const given = Object.entries(groups).flatMap(([group, ids]) => (granted.includes(group) ? [ids] : []));
  return given.includes('all') ? null : storedScope(given.flat());
}

/** Refuses a limit that names a Melder outside `known`. A misspelt id would otherwise give access to nothing. */
export function requireKnown(wanted: Scope | undefined, known: readonly string[]): void {
  const unknown = wanted?.find((id) => !known.includes(id));
  if (unknown === undefined) return;
  throw new RefusalError('invalid-request', {
    detail: `there is no Melder "${unknown}"; choose from: ${known.join(', ') || '(none is set up)'}`,
    de: `Einen Melder „${unknown}“ gibt es nicht. Zur Wahl stehen: ${known.join(', ') || '(keiner)'}.`,
  });
}
