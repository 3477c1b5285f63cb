import type { ReactElement, ReactNode } from 'react';
import { ApiError } from '../api/client.js';
import type { Problem, Translated } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import type { Tone } from './badge.js';
import { Icon } from './icon.js';

const MAX_PROBLEMS = 20;

const t = texts({
  tooLate: ['Jemand anderes war schneller.', 'Someone else was first.'],
  unchanged: [
    'Der Vorgang ist bereits erledigt. Ihre Eingabe wurde nicht übernommen; die Seite zeigt jetzt den neuen Stand.',
    'This has been settled already. Your input was not applied, and the page now shows the new state.',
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
  if (!(error instanceof ApiError)) return <Notice tone="bad" title={error.message} />;
  if (error.code === 'already-settled') {
    return (
      <Notice tone="warn" title={t.tooLate}>
        {t.unchanged}
      </Notice>
    );
  }
  const { text, detail, problems } = error;
  return (
    <Notice tone="bad" title={say(text)}>
      {problems.length > 0 ? <ProblemLines problems={problems} /> : detail && <p lang="en">{detail}</p>}
      {children}
    </Notice>
  );
}

export function ProblemLines({ problems }: { problems: readonly Problem[] }): ReactElement {
  return (
    <ul>
      {problems.slice(0, MAX_PROBLEMS).map(({ line, field, explanation, message }, at) => {
        const place = [line !== null && `${terms.line} ${line}`, field].filter(Boolean).join(', ');
        return (
          <li key={at}>
            {place && `${place}: `}
            {explanation && `${say(explanation.cause)} `}
            <span lang="en" className={explanation && 'muted'}>
              {message}
            </span>
          </li>
        );
      })}
      {problems.length > MAX_PROBLEMS && <li>{t.more(problems.length - MAX_PROBLEMS)}</li>}
    </ul>
  );
}
