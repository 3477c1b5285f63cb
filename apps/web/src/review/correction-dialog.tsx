import { useIsMutating, useMutation, useQuery } from '@tanstack/react-query';
import { useState, type ReactElement } from 'react';
import { ApiError, call, hasCode, type Answer } from '../api/client.js';
import type { Problem, ReportFields, Settlement } from '../api/contract.js';
import { AUDITED } from '../api/queries.js';
import { counted, writtenDay } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { language } from '../preferences.js';
import { CloseButton, Dialog } from '../ui/dialog.js';
import { Checkbox, submitting } from '../ui/fields.js';
import { Loaded } from '../ui/loaded.js';
import { ErrorNotice, Notice } from '../ui/notice.js';
import { useOverlays } from '../ui/overlays.js';
import { CorrectionFields } from './correction-fields.js';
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
  const [{ at, done }, setProgress] = useState({ at: 0, done: 0 });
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
    };
    if (next.at < ids.length) return setProgress(next);
    const outcome = settlement ? outcomeOf({ ...settlement, done: next.done }, t.done) : t.done(done);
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
        {(report) => <Form key={id} report={report} remaining={ids.slice(at)} skip={skip} onDone={advance} />}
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
  const shareable =
    remaining.length > 1 && changed.length > 0 && changed.every((key) => SHARED_FIELDS.includes(key));
  const save = useMutation({
    mutationKey: saveKey(report.id),
    mutationFn: (form: FormData) => {
      const ids = form.has('forAll') ? remaining : [report.id];
      return call('correctReports', { body: { corrections: ids.map((id) => ({ id, fields: changes })) } });
    },
    onSuccess: onDone,
    onError: (error) => setProblems(error instanceof ApiError ? error.problems : []),
  });
  const tooLate = hasCode(save.error, 'already-settled');
  return (
    <form className="stack" onSubmit={submitting(save)}>
      {report.explanation && (
        <Notice tone="info" title={say(report.explanation.cause)}>
          {say(report.explanation.nextStep)}
        </Notice>
      )}
      <CorrectionFields
        original={asTyped(report.fields)}
        changes={changes}
        onChange={setChanges}
        problems={problems}
        onProblems={setProblems}
      />
      {shareable && <Checkbox name="forAll" label={t.forAll(remaining.length)} />}
      <div>
        <p className="muted">{t.means}</p>
        <FourEyesHint />
      </div>
      <ErrorNotice error={save.error} />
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

/** The server reads both 1970-04-03 and 03.04.1970, but not the English form. */
function asTyped(fields: ReportFields): ReportFields {
  return language.value === 'de' ? { ...fields, birthDate: writtenDay(fields.birthDate ?? '') } : fields;
}
