import { useState, type ReactElement, type ReactNode } from 'react';
import { call } from '../api/client.js';
import { MAX_NOTE_LENGTH, type CaseSummary, type CaseType } from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { counted, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { useMay } from '../session/session.js';
import { DialogButton, FormDialog } from '../ui/dialog.js';
import { Checkbox, Field, Select, TextArea, textOf } from '../ui/fields.js';
import { caseTerms } from './case-terms.js';

const t = texts({
  open: ['Zuweisen und Wiedervorlage', 'Assign and follow up'],
  title: (n: number) =>
    n === 1
      ? ['Fall bearbeiten', 'Edit the case']
      : [`${number(n)} Fälle bearbeiten`, `Edit ${number(n)} cases`],
  unchanged: ['Unverändert', 'Unchanged'],
  dueFrom: [
    'Ab diesem Tag steht der Fall unter „Fällige“.',
    'From this day on, the case is listed under "Due".',
  ],
  remove: ['Wiedervorlage entfernen', 'Remove the follow-up'],
  note: ['Notiz (optional)', 'Note (optional)'],
  nothing: ['Nichts wurde geändert.', 'Nothing was changed.'],
  saved: (n: number) => [
    `${counted(n, 'Fall', 'Fälle')} gespeichert.`,
    `${counted(n, 'case', 'cases')} saved.`,
  ],
  skipped: (n: number) => [` Inzwischen erledigt: ${number(n)}.`, ` Settled in the meantime: ${number(n)}.`],
});

/** No user name has a blank. */
const SEVERAL = ' ';

interface Props {
  readonly type: CaseType;
  readonly items: readonly { readonly id: string; readonly case?: CaseSummary }[];
  readonly small?: boolean;
}

export function CaseButton({ small, ...cases }: Props): ReactNode {
  return (
    useMay()('updateCases') && (
      <DialogButton className={small ? 'small' : undefined} dialog={<CaseDialog {...cases} />}>
        {t.open}
      </DialogButton>
    )
  );
}

function shared(values: readonly string[]): string {
  return new Set(values).size === 1 ? (values[0] ?? '') : SEVERAL;
}

/** Sends only what was changed, so that it undoes nothing that a colleague has set meanwhile. */
function CaseDialog({ type, items }: Props): ReactElement {
  const cases = items.flatMap((item) => item.case ?? []);
  const before = {
    assignee: shared(cases.map(({ assignee }) => assignee?.username ?? '')),
    followUpOn: shared(cases.map(({ followUpOn }) => followUpOn ?? '')).trim(),
  };
  const [assignee, setAssignee] = useState(before.assignee);
  const [removes, setRemoves] = useState(false);
  const users = useApi('listAssignees', { query: { type, id: items[0]?.id } }).data?.items ?? [];
  const present = before.assignee === SEVERAL ? t.unchanged : cases[0]?.assignee?.displayName;
  const options = new Map([
    ['', caseTerms.nobody],
    [before.assignee, present ?? caseTerms.nobody],
    ...users.map(({ username, displayName }) => [username, displayName] as const),
  ]);

  async function save(form: FormData): Promise<string> {
    const day = textOf(form, 'followUpOn');
    const change = {
      assignee: assignee === before.assignee ? undefined : assignee || null,
      followUpOn: removes ? null : day === before.followUpOn ? undefined : day || null,
      note: textOf(form, 'note').trim() || undefined,
    };
    if (Object.values(change).every((value) => value === undefined)) return t.nothing;
    const body = { type, ids: items.map(({ id }) => id), ...change };
    const { done, skipped } = await call('updateCases', { body });
    return t.saved(done) + (skipped.length > 0 ? t.skipped(skipped.length) : '');
  }

  return (
    <FormDialog title={t.title(items.length)} verb={terms.save} action={save}>
      <Select
        label={caseTerms.assignee}
        options={[...options]}
        value={assignee}
        onChange={({ target }) => setAssignee(target.value)}
      />
      <Field
        label={caseTerms.followUp}
        hint={t.dueFrom}
        name="followUpOn"
        type="date"
        min="2000-01-01"
        max="9999-12-31"
        defaultValue={before.followUpOn}
        disabled={removes}
      />
      {cases.some(({ followUpOn }) => followUpOn) && (
        <Checkbox label={t.remove} checked={removes} onChange={() => setRemoves(!removes)} />
      )}
      <TextArea label={t.note} hint={caseTerms.noteHint} name="note" maxLength={MAX_NOTE_LENGTH} />
    </FormDialog>
  );
}
