import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { call } from '../api/client.js';
import type { Verification } from '../api/contract.js';
import { counted } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import { Copyable } from '../ui/copyable.js';
import { CloseButton, Dialog } from '../ui/dialog.js';
import { Field, submitting, textOf } from '../ui/fields.js';
import { ErrorNotice, Notice } from '../ui/notice.js';

export const verifyTerms = texts({ title: ['Protokoll prüfen', 'Verify the trail'] });

const t = texts({
  how: [
    'Jeder Eintrag enthält den Hashwert seines Vorgängers. Die Prüfung rechnet die ganze Kette nach.',
    "Each entry holds its predecessor's hash. The check computes the whole chain again.",
  ],
  kept: ['Aufbewahrter Hashwert (optional)', 'Hash that you kept (optional)'],
  keptHint: [
    'Aus einer früheren Prüfung. Nur mit ihm fällt auf, wenn die Kette gekürzt oder ganz neu geschrieben wurde.',
    'From an earlier check. Only with it can a chain that was cut short or wholly rewritten be detected.',
  ],
  verify: ['Prüfen', 'Verify'],
  intact: (n: number) => [
    `Die Kette ist unversehrt: ${counted(n, 'Eintrag', 'Einträge')}.`,
    `The chain is intact: ${counted(n, 'entry', 'entries')}.`,
  ],
  keep: [
    'Bewahren Sie diesen Hashwert außerhalb von ibanwerk auf:',
    'Keep this hash somewhere outside ibanwerk:',
  ],
  broken: ['Die Prüfung ist fehlgeschlagen.', 'The check has failed.'],
  report: [
    'Das Protokoll wurde verändert, oder der aufbewahrte Hashwert stammt nicht daraus. Bitte verständigen Sie die Revision und den Betrieb.',
    'The trail has been altered, or the hash that you kept is not from it. Please tell your auditors and operations.',
  ],
});

export function VerifyDialog(): ReactElement {
  const verify = useMutation({
    mutationFn: (form: FormData) =>
      call('verifyAudit', { query: { kept: textOf(form, 'kept').trim().toLowerCase() } }),
  });
  return (
    <Dialog title={verifyTerms.title} wide>
      <form className="stack" onSubmit={submitting(verify)} onChange={() => verify.reset()}>
        <p>{t.how}</p>
        <Field
          label={t.kept}
          hint={t.keptHint}
          name="kept"
          className="digits"
          pattern="\s*[0-9a-fA-F]{64}\s*"
        />
        <ErrorNotice error={verify.error} />
        {verify.data && <Result result={verify.data} />}
        <footer className="actions">
          <CloseButton />
          <button className="primary" aria-busy={verify.isPending}>
            {t.verify}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

function Result({ result: { intact, entries, head, fault } }: { result: Verification }): ReactElement {
  if (!intact) {
    return (
      <Notice tone="bad" title={t.broken}>
        <p>{t.report}</p>
        <p lang="en">{fault}</p>
      </Notice>
    );
  }
  return (
    <>
      <Notice tone="good" title={t.intact(entries)}>
        {head && t.keep}
      </Notice>
      {head && <Copyable text={head} />}
    </>
  );
}
