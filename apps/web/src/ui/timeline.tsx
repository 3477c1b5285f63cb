import type { ReactElement, ReactNode } from 'react';
import type { Tone } from './badge.js';
import { Time } from './values.js';

export interface Step {
  readonly at: string;
  readonly tone: Tone;
  readonly title: string;
  readonly actor: string | null;
  readonly aside?: ReactNode;
  readonly body?: ReactNode;
}

export function Timeline({ steps }: { steps: readonly Step[] }): ReactElement {
  return (
    <ol className="timeline">
      {steps.map(({ at, tone, title, actor, aside, body }, index) => (
        <li key={index} className={tone}>
          <Time at={at} />
          <div>
            <p>
              <strong>{title}</strong>
              {actor && <span className="muted"> · {actor}</span>}
              {aside && <span className="muted"> · {aside}</span>}
            </p>
            {body}
          </div>
        </li>
      ))}
    </ol>
  );
}
