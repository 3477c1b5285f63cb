import { useMutation } from '@tanstack/react-query';
import { useState, type ReactElement, type ReactNode } from 'react';
import { call, type Answer } from '../api/client.js';
import { MAX_NOTE_LENGTH, type CaseType } from '../api/contract.js';
import { AUDITED, useApi } from '../api/queries.js';
import { date } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import { useMay, useSession } from '../session/session.js';
import { TextArea, submitting } from '../ui/fields.js';
import { ErrorNotice } from '../ui/notice.js';
import { Facts, Panel } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Timeline } from '../ui/timeline.js';
import { CaseButton } from './case-dialog.js';
import { DaysLeft } from './case-list.js';
import { caseTerms } from './case-terms.js';

const t = texts({
  take: ['Mir zuweisen', 'Assign to me'],
  open: ['Offen', 'Open'],
  newNote: ['Neue Notiz', 'New note'],
  addNote: ['Notiz speichern', 'Save the note'],
});

interface Item {
  readonly type: CaseType;
  readonly id: string;
}

/** It shows for an item in the review queue, and for any other that has had a case. */
export function CasePanel({ type, id }: Item): ReactNode {
  const route = type === 'report' ? 'getReportCase' : 'getFindingCase';
  const { data, error } = useApi(route, { params: { id } }, AUDITED);
  if (!data) return <ErrorNotice error={error} />;
  const hasCase = data.open || data.assignee !== null || data.notes.length > 0;
  return hasCase && <Case key={id} type={type} id={id} details={data} />;
}

function Case({ type, id, details }: Item & { details: Answer<'getReportCase'> }): ReactElement {
  const { open, assignee, followUpOn, deadline, ageDays, daysLeft, notes } = details;
  const { username } = useSession();
  const mayChange = useMay()('updateCases') && open;
  const take = useMutation({
    mutationFn: () => call('updateCases', { body: { type, ids: [id], assignee: username } }),
  });
  const actions = mayChange && (
    <div className="actions">
      {assignee?.username !== username && (
        <button type="button" className="small" aria-busy={take.isPending} onClick={() => take.mutate()}>
          {t.take}
        </button>
      )}
      <CaseButton type={type} items={[{ id, case: details }]} small />
    </div>
  );
  return (
    <Panel title={caseTerms.case} aside={actions}>
      <ErrorNotice error={take.error} />
      <Facts
        facts={[
          [caseTerms.assignee, assignee?.displayName ?? caseTerms.nobody],
          [caseTerms.followUp, open && followUpOn && date(followUpOn)],
          [caseTerms.deadline, open && deadline && date(deadline)],
          [
            t.open,
            ageDays !== null && (
              <>
                {caseTerms.age(ageDays)} <DaysLeft days={daysLeft} />
              </>
            ),
          ],
        ]}
      />
      {mayChange && <NoteForm type={type} id={id} />}
      {notes.length > 0 && (
        <Timeline
          steps={notes.map(({ reportId, author, writtenAt, text }) => ({
            at: writtenAt,
            tone: 'neutral',
            title: caseTerms.note,
            actor: author,
            aside: reportId && reportId !== id && <SubjectLink type="report" id={reportId} />,
            body: <p className="note-text">{text}</p>,
          }))}
        />
      )}
    </Panel>
  );
}

function NoteForm({ type, id }: Item): ReactElement {
  const [note, setNote] = useState('');
  const add = useMutation({
    mutationFn: () => call('updateCases', { body: { type, ids: [id], note } }),
    onSuccess: () => setNote(''),
  });
  return (
    <form className="note-form" onSubmit={submitting({ ...add, mutate: () => add.mutate() })}>
      <TextArea
        label={t.newNote}
        hint={caseTerms.noteHint}
        value={note}
        onChange={({ target }) => setNote(target.value)}
        readOnly={add.isPending}
        maxLength={MAX_NOTE_LENGTH}
        required
      />
      <ErrorNotice error={add.error} />
      <button aria-busy={add.isPending}>{t.addNote}</button>
    </form>
  );
}
