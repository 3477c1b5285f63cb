import type { ReactElement, ReactNode } from 'react';
import { Link } from 'react-router';
import { number, percent } from '../i18n/format.js';
import type { Tone } from './badge.js';

export interface Count {
  readonly name: ReactNode;
  readonly count: number;
  /** A tone, or one of the chart's series. */
  readonly colour: Tone | `series-${number}`;
  readonly to?: string;
}

/** The parts of a whole, each with its count and share. */
export function Tally({ counts, bar = true }: { counts: readonly Count[]; bar?: boolean }): ReactElement {
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  return (
    <div className="tally">
      {bar && (
        <div className="tally-bar" aria-hidden="true">
          {counts.map(
            ({ count, colour }, at) =>
              count > 0 && <span key={at} className={colour} style={{ flexGrow: count }} />,
          )}
        </div>
      )}
      <ul>
        {counts.map(({ name, count, colour, to }, at) => (
          <li key={at} className={count === 0 ? 'muted' : undefined}>
            <span className={`swatch ${colour}`} />
            <span>{to && count > 0 ? <Link to={to}>{name}</Link> : name}</span>
            <span className="figure">{number(count)}</span>
            <span className="figure muted minor">{count > 0 && percent(count, total)}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}
