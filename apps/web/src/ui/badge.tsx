import type { ReactElement, ReactNode } from 'react';

/** Colour has one meaning throughout: done, under way, waits for a person, failed, or closed. */
export type Tone = 'good' | 'info' | 'warn' | 'bad' | 'neutral';

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactElement {
  return <span className={`badge ${tone}`}>{children}</span>;
}
