import type { Details } from './model.js';

/** Without the empty ones. */
export function filled(values: Readonly<Record<string, string | null | undefined>>): Details {
  const details: Details = {};
  for (const [label, value] of Object.entries(values)) if (value) details[label] = value;
  return details;
}
