import { useState, type ReactElement, type ReactNode } from 'react';
import { ApiError, call } from '../api/client.js';
import type { Person, Problem, ReportFields } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { CorrectionFields, asTyped } from '../review/correction-fields.js';
import { FourEyesHint } from '../review/settle-dialogs.js';
import { useMay, useSession } from '../session/session.js';
import { CloseButton, Dialog, DialogButton, FormDialog, ReasonField } from '../ui/dialog.js';
import { Checkbox, Select, textOf } from '../ui/fields.js';
import { Notice, ProblemLines } from '../ui/notice.js';
import { SubjectLink } from '../ui/subject-link.js';

const t = texts({
  title: ['Meldung erfassen', 'Enter a report'],
  choose: ['Bitte wählen', 'Please choose'],
  means: [
    'Die Meldung wird wie jede andere geprüft und geht mit der nächsten Lieferung an das BZSt. Bitte berichtigen Sie auch das Quellsystem.',
    'The report is checked like any other, and goes to the BZSt with the next delivery. Please mend the source system too.',
  ],
  overrule: [
    'Dieses Konto gilt trotz des früheren Stornos oder der Korrektur',
    'This account holds despite the earlier Storno or correction',
  ],
  submit: ['Prüfen und senden', 'Check and send'],
  done: (id: string) => [`Meldung ${id} ist versandbereit.`, `Report ${id} is ready to be sent.`],
  withWarnings: ['Mit Hinweisen erfasst', 'Entered with warnings'],
  unchanged: ['Schon gemeldet', 'Reported already'],
  unchangedMeans: [
    'Genau diese Daten sind schon angenommen oder unterwegs. Es wurde keine neue Meldung angelegt.',
    'This very data is accepted or on its way already. No new report was made.',
  ],
});

const DECISIONS = ['was-cancelled', 'was-corrected'];

/** On a person's page, the form starts from that person. */
export function EntryButton({ person }: { person?: Person }): ReactNode {
  const { reporters } = useSession();
  const mayEnter = useMay()('enterReport') && reporters.length > 0;
  return mayEnter && <DialogButton dialog={<EntryDialog person={person} />}>{t.title}</DialogButton>;
}

/** The account is left empty, so that nobody reports an old one without having typed it. */
function startOf(person: Person | undefined): { fields: ReportFields; reporterIds: string[] } {
  if (!person) return { fields: {}, reporterIds: [] };
  const reporterIds = [...new Set(person.reports.map(({ reporterId }) => reporterId))];
  const newest = reporterIds.length === 1 ? person.reports[0] : undefined;
  const fields = {
    idNr: person.idNr ?? '',
    birthDate: person.birthDate ?? '',
    lastName: person.lastName ?? '',
    firstName: person.firstName ?? '',
    kdOrdBegriff: newest?.kdOrdBegriff ?? '',
  };
  return { fields: asTyped(fields), reporterIds };
}

function EntryDialog({ person }: { person?: Person }): ReactElement {
  const { reporters } = useSession();
  const start = startOf(person);
  const likely = reporters.filter(({ id }) => reporters.length === 1 || start.reporterIds.includes(id));
  const [reporterId, setReporterId] = useState(likely.length === 1 ? (likely[0]?.id ?? '') : '');
  const [changes, setChanges] = useState<ReportFields>({});
  const [problems, setProblems] = useState<readonly Problem[]>([]);
  // A confirmation holds only for the data that was refused.
  const [refused, setRefused] = useState<ReportFields>();

  async function enter(form: FormData): Promise<string | ReactElement> {
    const fields = { ...start.fields, ...changes };
    const body = {
      reporterId,
      fields,
      reason: textOf(form, 'reason'),
      overrule: form.has('overrule') || undefined,
    };
    try {
      const entered = await call('enterReport', { body });
      return entered.outcome === 'ready' && entered.problems.length === 0 ? (
        t.done(entered.id)
      ) : (
        <Outcome {...entered} />
      );
    } catch (error) {
      const found = error instanceof ApiError ? error.problems : [];
      const isDecided = found.some(({ code }) => DECISIONS.includes(code));
      setProblems(found.filter(({ code }) => !DECISIONS.includes(code)));
      if (isDecided) setRefused(changes);
      throw error;
    }
  }

  return (
    <FormDialog title={t.title} verb={t.submit} action={enter} wide>
      {reporters.length > 1 && (
        <Select
          label={terms.reporter}
          options={[['', t.choose], ...reporters.map(({ id, name }) => [id, name] as const)]}
          value={reporterId}
          onChange={({ target }) => setReporterId(target.value)}
          required
        />
      )}
      <CorrectionFields
        reporterId={reporterId}
        original={start.fields}
        changes={changes}
        onChange={setChanges}
        problems={problems}
        onProblems={setProblems}
        isNew
      />
      <ReasonField />
      {refused === changes && <Checkbox name="overrule" label={t.overrule} />}
      <div>
        <p className="muted">{t.means}</p>
        <FourEyesHint />
      </div>
    </FormDialog>
  );
}

function Outcome(props: { outcome: 'ready' | 'unchanged'; id: string; problems: Problem[] }): ReactElement {
  const { outcome, id, problems } = props;
  return (
    <Dialog title={outcome === 'ready' ? t.withWarnings : t.unchanged}>
      <p>
        {outcome === 'ready' ? t.done(id) : t.unchangedMeans} <SubjectLink type="report" id={id} />
      </p>
      {problems.length > 0 && (
        <Notice tone="warn">
          <ProblemLines problems={problems} />
        </Notice>
      )}
      <footer className="actions">
        <CloseButton />
      </footer>
    </Dialog>
  );
}
