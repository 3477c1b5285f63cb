import type { ReactElement, ReactNode } from 'react';
import type { Explanation } from '../api/contract.js';
import { date, iban, masked, number, type DateStyle } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say } from '../i18n/texts.js';
import type { Tone } from './badge.js';

export function Time({ at, style = 'minute' }: { at: string | null; style?: DateStyle }): ReactNode {
  return at && <time dateTime={at}>{date(at, style)}</time>;
}

export function Iban({ value }: { value: string | null }): ReactNode {
  return value && <code className="number">{iban(value)}</code>;
}

/** Return codes and status codes are numbers that people quote. The names of checks are not. */
export function Cause({ of }: { of: Explanation }): ReactElement {
  return (
    <>
      {/^\d+$/.test(of.code) && <code className="tag">{of.code}</code>} {say(of.cause)}
    </>
  );
}

export function Explained({ by }: { by: Explanation | null | undefined }): ReactNode {
  return (
    by && (
      <div>
        <p>
          <Cause of={by} />
        </p>
        <NextStep of={by} />
      </div>
    )
  );
}

export function NextStep({ of }: { of: Explanation }): ReactElement {
  return (
    <p className="muted minor">
      <span className="unseen">{terms.nextStep}: </span>
      {say(of.nextStep)}
    </p>
  );
}

/** A value, and a quieter one below it. */
export function TwoLines({ children, below }: { children: ReactNode; below: ReactNode }): ReactElement {
  return (
    <>
      <div>{children}</div>
      <div className="muted minor">{below}</div>
    </>
  );
}

/** A count in a column, where zeros would be noise. */
export function Some({ count, tone }: { count: number; tone?: Tone }): ReactElement {
  return count === 0 ? (
    <span className="muted">–</span>
  ) : (
    <span className={tone && `inked ${tone}`}>{number(count)}</span>
  );
}

/** Null once retention has erased it. */
export function FileName({ name }: { name: string | null }): ReactElement {
  return name === null ? <span className="muted">{terms.erased}</span> : <Clipped text={name} />;
}

/** Text of any length, on one line of a table. */
export function Clipped({ text }: { text: string | null }): ReactNode {
  return (
    text && (
      <span className="clipped" title={text}>
        {text}
      </span>
    )
  );
}

/** An IdNr or account number as a list gives it. */
export function Masked({ value }: { value: string | null }): ReactNode {
  return value && <code className="clipped">{masked(value)}</code>;
}
