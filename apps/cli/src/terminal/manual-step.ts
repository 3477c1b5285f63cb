import { fieldLabel } from 'ibanwerk/kowa';
import type { StepView } from '../../../server/src/index.js';

const STEPS = {
  correction: 'correction of',
  resend: 'unchanged resend of',
  cancellation: 'Storno of',
  dropout: 'Leermeldung after',
  'new-iban': 'new IBAN for',
} as const;

const quoted = (value: string | null): string => (value === null ? '(empty)' : JSON.stringify(value));

/** Who made a report by hand and why, and each old value beside the new one. */
export function stepLines(step: StepView): string[] {
  const { kind, predecessorId, author, at, reason, changes, valuesErased } = step;
  const predecessor = predecessorId ? `report ${predecessorId}` : 'an unknown report';
  const title = kind === 'entry' ? 'entered by hand' : `${STEPS[kind]} ${predecessor}`;
  const changed = changes?.map(
    ({ field, before, after }) =>
      `  ${fieldLabel(field)}: ${valuesErased ? 'changed; the values are erased' : `${quoted(before)} -> ${quoted(after)}`}`,
  );
  return [
    `${title}, by ${author} at ${at.toISOString().slice(0, 16)}Z`,
    ...(changed ?? ['  what changed is no longer known']),
    `  reason: ${reason === null ? 'none' : quoted(reason)}`,
  ];
}
