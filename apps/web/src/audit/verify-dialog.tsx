import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { call } from '../api/client.js';
import { CHAIN_FAULT_NAMES, type ChainFault, type Verification } from '../api/contract.js';
import { counted } from '../i18n/format.js';
import { labels, texts } from '../i18n/texts.js';
import { Copyable } from '../ui/copyable.js';
import { CloseButton, Dialog } from '../ui/dialog.js';
import { Field, submitting, textOf } from '../ui/fields.js';
import { ErrorNotice, Notice } from '../ui/notice.js';
import { useOverlays } from '../ui/overlays.js';

export const verifyTerms = texts({
  title: ['Protokoll prüfen', 'Verify the trail'],
  record: ['Prüfvermerk', 'Record of the check'],
  how: [
    'Jeder Eintrag enthält den Hashwert seines Vorgängers. Die Prüfung rechnet die ganze Kette nach.',
    "Each entry holds its predecessor's hash. The check computes the whole chain again.",
  ],
  intact: (n: number) => [
    `Die Kette ist unversehrt: ${counted(n, 'Eintrag', 'Einträge')}.`,
    `The chain is intact: ${counted(n, 'entry', 'entries')}.`,
  ],
  broken: ['Die Prüfung ist fehlgeschlagen.', 'The check has failed.'],
});

const faultNames = labels<ChainFault>(CHAIN_FAULT_NAMES);

const t = texts({
  open: ['Prüfvermerk öffnen', 'Open the record'],
  faultyEntry: (seq: number) => [`Betroffen ist Eintrag Nr. ${seq}.`, `It concerns entry no. ${seq}.`],
  kept: ['Aufbewahrter Hashwert (optional)', 'Hash that you kept (optional)'],
  keptHint: [
    'Aus einer früheren Prüfung. Nur mit ihm fällt auf, wenn die Kette gekürzt oder ganz neu geschrieben wurde.',
    'From an earlier check. Only with it can a chain that was cut short or wholly rewritten be detected.',
  ],
  verify: ['Prüfen', 'Verify'],
  keep: [
    'Bewahren Sie diesen Hashwert außerhalb von ibanwerk auf:',
    'Keep this hash somewhere outside ibanwerk:',
  ],
  report: [
    'Das Protokoll wurde verändert, oder der aufbewahrte Hashwert stammt nicht daraus. Bitte verständigen Sie die Revision und den Betrieb.',
    'The trail has been altered, or the hash that you kept is not from it. Please tell your auditors and operations.',
  ],
});

export function VerifyDialog(): ReactElement {
  const { close } = useOverlays();
  const verify = useMutation({
    mutationFn: (form: FormData) =>
      call('verifyAudit', { query: { kept: textOf(form, 'kept').trim().toLowerCase() } }),
  });
  return (
    <Dialog title={verifyTerms.title} wide>
      <form className="stack" onSubmit={submitting(verify)} onChange={() => verify.reset()}>
        <p>{verifyTerms.how}</p>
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
          {verify.data?.recordedAs && (
            <Link className="button" to={`/audit/checks/${verify.data.recordedAs}`} onClick={close}>
              {t.open}
            </Link>
          )}
          <button className="primary" aria-busy={verify.isPending}>
            {t.verify}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

function Result({
  result: { intact, entries, head, faults, faultyEntry },
}: {
  result: Verification;
}): ReactElement {
  if (!intact) {
    return (
      <Notice tone="bad" title={verifyTerms.broken}>
        <p>
          {[...faults.map((fault) => faultNames[fault]), faultyEntry && t.faultyEntry(faultyEntry)].join(' ')}
        </p>
        <p>{t.report}</p>
      </Notice>
    );
  }
  return (
    <>
      <Notice tone="good" title={verifyTerms.intact(entries)}>
        {head && t.keep}
      </Notice>
      {head && <Copyable text={head} />}
    </>
  );
}
