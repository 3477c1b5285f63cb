import { useIsMutating, useMutation, useQuery } from '@tanstack/react-query';
import { useState, type ReactElement } from 'react';
import { ApiError, call, hasCode, type Answer } from '../api/client.js';
import type { Problem, ReportFields, Settlement } from '../api/contract.js';
import { AUDITED } from '../api/queries.js';
import { counted } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { CloseButton, Dialog, ReasonField } from '../ui/dialog.js';
import { Checkbox, submitting, textOf } from '../ui/fields.js';
import { Loaded } from '../ui/loaded.js';
import { ErrorNotice, Notice } from '../ui/notice.js';
import { useOverlays } from '../ui/overlays.js';
import { CorrectionFields, asTyped } from './correction-fields.js';
import { FourEyesHint, outcomeOf } from './settle-dialogs.js';

const t = texts({
  title: (id: string) => [`Meldung ${id} korrigieren`, `Correct report ${id}`],
  position: (at: number, of: number) => [` (${at} von ${of})`, ` (${at} of ${of})`],
  means: [
    'Die Korrektur wird geprüft, ersetzt diese Meldung und geht mit der nächsten Lieferung an das BZSt.',
    'The correction is checked, replaces this report, and goes to the BZSt with the next delivery.',
  ],
  forAll: (n: number) => [
    `Diese Änderung für alle ${n} Meldungen übernehmen`,
    `Make this change to all ${n} reports`,
  ],
  noChange: [
    'Sie haben nichts geändert. Sollen dieselben Daten noch einmal an das BZSt gehen, wählen Sie „Erneut senden“.',
    'You have changed nothing. To send the same data to the BZSt again, choose "Resend".',
  ],
  unchanged: (n: number) => [
    `${counted(n, 'Meldung', 'Meldungen')} ohne Änderung erneut gesendet.`,
    `${counted(n, 'report', 'reports')} resent without a change.`,
  ],
  skip: ['Überspringen', 'Skip'],
  submit: ['Korrigieren und senden', 'Correct and send'],
  done: (n: number) => [
    `${counted(n, 'Meldung', 'Meldungen')} korrigiert.`,
    `${counted(n, 'report', 'reports')} corrected.`,
  ],
});

/** Only these can be right for many people at once. An IBAN never is. */
const SHARED_FIELDS: readonly string[] = ['bic', 'reason'] satisfies (keyof ReportFields)[];

const saveKey = (id: string): string[] => ['correction', id];

/** Takes the reports one after the other. */
export function CorrectionDialog({ ids }: { ids: readonly string[] }): ReactElement {
  const { open, close, announce } = useOverlays();
  const [{ at, done, unchanged }, setProgress] = useState({ at: 0, done: 0, unchanged: 0 });
  const id = ids[at] ?? '';
  // Read once: a refresh would write an audit entry, and change the form under the reviewer's hands.
  const query = useQuery({
    ...AUDITED,
    staleTime: 'static',
    queryKey: ['correction', id],
    queryFn: () => call('getReport', { params: { id } }),
  });

  const saving = useIsMutating({ mutationKey: saveKey(id) }) > 0;

  function advance(settlement?: Settlement): void {
    const next = {
      at: at + (settlement ? settlement.done + settlement.refusedCount : 1),
      done: done + (settlement?.done ?? 0),
      unchanged: unchanged + (settlement?.unchanged ?? 0),
    };
    if (next.at < ids.length) return setProgress(next);
    const words = (n: number): string => nameOutcome(n - next.unchanged, next.unchanged);
    const outcome = settlement ? outcomeOf({ ...settlement, done: next.done }, words) : words(done);
    if (typeof outcome !== 'string') return open(outcome);
    close();
    if (next.done > 0) announce(outcome);
  }

  const skip = ids.length > 1 && (
    <button type="button" disabled={saving} onClick={() => advance()}>
      {t.skip}
    </button>
  );
  return (
    <Dialog title={t.title(id) + (ids.length > 1 ? t.position(at + 1, ids.length) : '')} busy={saving} wide>
      <Loaded query={query}>
        {(report) => (
          <Form
            key={id}
            report={report}
            remaining={ids.slice(at)}

            skip={skip}
            onDone={advance}
          />
        )}
      </Loaded>
      {query.error && (
        <footer className="actions">
          <CloseButton />
          {skip}
        </footer>
      )}
    </Dialog>
  );
}

/** The server takes a value that is only spelled anew, such as an IBAN with spaces, for no change. */
function nameOutcome(corrected: number, unchanged: number): string {
  return [corrected > 0 && t.done(corrected), unchanged > 0 && t.unchanged(unchanged)]
    .filter(Boolean)
    .join(' ');
}

interface FormProps {
  readonly report: Answer<'getReport'>;
  readonly remaining: readonly string[];
  readonly skip: ReactElement | false;
  readonly onDone: (settlement: Settlement) => void;
}

function Form({ report, remaining, skip, onDone }: FormProps): ReactElement {
  const [changes, setChanges] = useState<ReportFields>({});
  const [problems, setProblems] = useState<readonly Problem[]>(report.problems);
  const changed = Object.keys(changes);
  const [triedUnchanged, setTriedUnchanged] = useState(false);
  // A row that cannot be resent, such as one whose cells may have slipped, is confirmed by its form.
  const lacksChange = changed.length === 0 && (report.actions.includes('resend') || report.state === 'ready');
  const shareable =
    remaining.length > 1 && changed.length > 0 && changed.every((key) => SHARED_FIELDS.includes(key));
  const save = useMutation({
    mutationKey: saveKey(report.id),
    mutationFn: (form: FormData) => {
      const ids = form.has('forAll') ? remaining : [report.id];
      const corrections = ids.map((id) => ({ id, fields: changes }));
      return call('correctReports', { body: { corrections, reason: textOf(form, 'reason') } });
    },
    onSuccess: onDone,
    onError: (error) => setProblems(error instanceof ApiError ? error.problems : []),
  });
  const tooLate = hasCode(save.error, 'already-settled');
  return (
    <form
      className="stack"
      onSubmit={submitting(lacksChange ? { ...save, mutate: () => setTriedUnchanged(true) } : save)}
    >
      {report.explanation && (
        <Notice tone="info" title={say(report.explanation.cause)}>
          {say(report.explanation.nextStep)}
        </Notice>
      )}
      <CorrectionFields
        reporterId={report.reporterId}
        original={asTyped(report.fields)}
        changes={changes}
        onChange={setChanges}
        problems={problems}
        onProblems={setProblems}
      />
      {shareable && <Checkbox name="forAll" label={t.forAll(remaining.length)} />}
      <ReasonField />
      <div>
        <p className="muted">{t.means}</p>
        <FourEyesHint />
      </div>
      {lacksChange && triedUnchanged ? (
        <Notice tone="bad">{t.noChange}</Notice>
      ) : (
        <ErrorNotice error={save.error} />
      )}
      <footer className="actions">
        <CloseButton label={tooLate ? terms.close : terms.abort} disabled={save.isPending} />
        {skip}
        <button className="primary" aria-busy={save.isPending} disabled={tooLate}>
          {t.submit}
        </button>
      </footer>
    </form>
  );
}
