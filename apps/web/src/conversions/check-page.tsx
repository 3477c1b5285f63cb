import { useMutation } from '@tanstack/react-query';
import { useState, type ReactElement } from 'react';
import { call } from '../api/client.js';
import type { AccountCheck } from '../api/contract.js';
import { NO_REFRESH } from '../api/queries.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { Badge } from '../ui/badge.js';
import { Field, submitting, textOf } from '../ui/fields.js';
import { ErrorNotice, Warnings } from '../ui/notice.js';
import { Empty, Facts, Page, Panel } from '../ui/page.js';
import { Segments } from '../ui/segments.js';
import { Iban } from '../ui/values.js';
import { CODE_TONES } from './conversion-terms.js';

const t = texts({
  input: ['Eingabe', 'Input'],
  byAccount: ['BLZ und Kontonummer', 'BLZ and account number'],
  blz: ['Bankleitzahl', 'BLZ'],
  check: ['Prüfen', 'Check'],
  start: ['Ein einzelnes Konto nachvollziehen', 'Follow a single account'],
  how: [
    'Sie sehen IBAN, BIC und jeden Schritt dorthin. Ob das Konto besteht und wem es gehört, sagt die Prüfung nicht.',
    'You get IBAN, BIC and each step that leads there. The check cannot tell whether the account exists, or whose it is.',
  ],
  result: ['Ergebnis', 'Result'],
  bank: ['Bank', 'Bank'],
  method: ['Prüfzifferverfahren', 'Check-digit method'],
  rule: ['IBAN-Regel', 'IBAN rule'],
  inferred: [' (abgeleitet)', ' (inferred)'],
  basis: ['Grundlage', 'Based on'],
  steps: ['So kommt es dazu', 'How it comes about'],
});

export function CheckPage(): ReactElement {
  const [byIban, setByIban] = useState(false);
  const check = useMutation({
    ...NO_REFRESH,
    mutationFn: (form: FormData) =>
      call('checkAccount', {
        body: byIban
          ? { iban: textOf(form, 'iban') }
          : { blz: textOf(form, 'blz'), account: textOf(form, 'account') },
      }),
  });
  const digits = { className: 'digits', required: true, maxLength: 40 };

  function switchTo(iban: boolean): void {
    setByIban(iban);
    check.reset();
  }

  return (
    <Page title={terms.check}>
      {/* A result must never stand beside an input that it does not belong to. */}
      <form className="panel panel-body stack" onSubmit={submitting(check)} onChange={() => check.reset()}>
        <div>
          <Segments
            name={t.input}
            options={[
              [false, t.byAccount],
              [true, 'IBAN'],
            ]}
            value={byIban}
            onChange={switchTo}
          />
        </div>
        <div className={byIban ? 'form-row search' : 'form-row'}>
          {byIban && <Field {...digits} label="IBAN" name="iban" maxLength={80} autoFocus />}
          {!byIban && <Field {...digits} label={t.blz} name="blz" inputMode="numeric" autoFocus />}
          {!byIban && <Field {...digits} label={terms.accountNumber} name="account" inputMode="numeric" />}
          <button className="primary" aria-busy={check.isPending}>
            {t.check}
          </button>
        </div>
      </form>
      <ErrorNotice error={check.error} />
      <div className="stack" aria-live="polite">
        {check.data ? (
          <Result result={check.data} />
        ) : (
          <div className="panel">
            <Empty icon="bank" title={t.start}>
              {t.how}
            </Empty>
          </div>
        )}
      </div>
    </Page>
  );
}

function Result({ result }: { result: AccountCheck }): ReactElement {
  const { code, kind, meaning, reason, iban, bic, bank, method, rule, steps, basis } = result;
  const named = (what: AccountCheck['method']): string | null =>
    what && what.number + (what.inferred ? t.inferred : '');
  return (
    <>
      <Warnings warnings={basis.warnings} />
      <div className="pair">
        <Panel title={t.result} aside={<Badge tone={CODE_TONES[kind]}>{`${terms.code} ${code}`}</Badge>}>
          <div className="entry">
            <p className="headline">{iban ? <Iban value={iban} /> : say(meaning)}</p>
            <p>{say(reason)}</p>
          </div>
          <Facts
            facts={[
              ['BIC', bic && <code>{bic}</code>],
              [t.bank, bank && [bank.name, bank.town].filter(Boolean).join(', ')],
              [t.method, named(method)],
              [t.rule, named(rule)],
              [t.basis, say(basis.description)],
            ]}
          />
        </Panel>
        {steps.length > 0 && (
          <Panel title={t.steps}>
            <ol className="steps">
              {steps.map((step, at) => (
                <li key={at}>{say(step)}</li>
              ))}
            </ol>
          </Panel>
        )}
      </div>
    </>
  );
}
