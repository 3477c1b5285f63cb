import type { ReactElement, ReactNode } from 'react';
import { ApiError } from '../api/client.js';
import type { Problem, Translated } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import type { Tone } from './badge.js';
import { FormError } from './form-error.js';
import { Icon } from './icon.js';
import { InEnglish } from './in-english.js';
import { NextStep } from './values.js';

const MAX_PROBLEMS = 20;

const t = texts({
  tooLate: ['Jemand anderes war schneller.', 'Someone else was first.'],
  unchanged: [
    'Der Vorgang ist bereits erledigt. Ihre Eingabe wurde nicht übernommen; die Seite zeigt jetzt den neuen Stand.',
    'This has been settled already. Your input was not applied, and the page now shows the new state.',
  ],
  unexpected: [
    'Auf dieser Seite ist ein Fehler aufgetreten. Bitte laden Sie neu.',
    'An error occurred on this page. Please reload.',
  ],
  more: (count: number) => [`… und ${count} weitere`, `… and ${count} more`],
});

interface Props {
  readonly tone: Exclude<Tone, 'neutral'>;
  readonly title?: string;
  readonly children?: ReactNode;
}

export function Notice({ tone, title, children }: Props): ReactElement {
  return (
    <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon name={tone} />
      <div>
        {title && <strong>{title}</strong>}
        {children}
      </div>
    </div>
  );
}

export function Warnings({ warnings }: { warnings: readonly Translated[] }): ReactNode {
  return warnings.map((warning) => (
    <Notice key={warning.en} tone="warn">
      {say(warning)}
    </Notice>
  ));
}

export function ErrorNotice({ error, children }: { error: Error | null; children?: ReactNode }): ReactNode {
  if (!error) return null;
  if (error instanceof FormError) return <Notice tone="bad" title={error.message} />;
  if (!(error instanceof ApiError)) {
    return (
      <Notice tone="bad" title={t.unexpected}>
        <InEnglish text={error.message} />
      </Notice>
    );
  }
  if (error.code === 'already-settled') {
    return (
      <Notice tone="warn" title={t.tooLate}>
        {t.unchanged}
      </Notice>
    );
  }
  const { text, advice, detail, problems } = error;
  return (
    <Notice tone="bad" title={say(text)}>
      {problems.length > 0 && <ProblemLines problems={problems} />}
      {advice && <p className="sentence">{say(advice)}</p>}
      {detail && problems.length === 0 && detail !== advice?.en && <InEnglish text={detail} />}
      {children}
    </Notice>
  );
}

export function ProblemLines({ problems }: { problems: readonly Problem[] }): ReactElement {
  return (
    <ul className="problems">
      {problems.slice(0, MAX_PROBLEMS).map((problem, at) => {
        const { line, field } = problem;
        const place = [line !== null && `${terms.line} ${line}`, field].filter(Boolean).join(', ');
        return (
          <li key={at}>
            <ProblemText problem={problem} place={place} />
          </li>
        );
      })}
      {problems.length > MAX_PROBLEMS && <li>{t.more(problems.length - MAX_PROBLEMS)}</li>}
    </ul>
  );
}

/** The cause, the next step, and the problem's own message unless that is the cause. */
export function ProblemText({ problem, place }: { problem: Problem; place?: string }): ReactElement {
  const { explanation, message } = problem;
  const cause = explanation ? say(explanation.cause) : message;
  return (
    <>
      <p className="sentence">
        {place && `${place}: `}
        {cause}
      </p>
      {explanation && <NextStep of={explanation} />}
      {cause !== message && <InEnglish text={message} />}
    </>
  );
}
