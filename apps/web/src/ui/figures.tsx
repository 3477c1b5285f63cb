import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { number } from '../i18n/format.js';
import type { Tone } from './badge.js';

export interface Figure {
  readonly name: string;
  readonly value: number | string;
  readonly hint?: string;
  /** Shows only where the value is not zero. */
  readonly tone?: Tone;
  readonly to?: string;
}

/** A few numbers that matter, side by side. */
export function Figures({ figures }: { figures: readonly Figure[] }): ReactElement {
  return (
    <ul className="figures">
      {figures.map(({ name, value, hint, tone, to }) => (
        <li key={name} className={value === 0 ? 'zero' : tone}>
          {to ? <Link to={to}>{name}</Link> : <span>{name}</span>}
          <strong>{typeof value === 'number' ? number(value) : value}</strong>
          {hint && <span className="muted minor">{hint}</span>}
        </li>
      ))}
    </ul>
  );
}
