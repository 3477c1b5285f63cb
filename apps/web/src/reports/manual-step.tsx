import type { ReactElement, ReactNode } from 'react';
import { Link } from 'react-router';
import {
  ORIGIN_NAMES,
  REPORT_FIELD_NAMES,
  nameActor,
  type ChangedField,
  type ManualStep,
  type ReportOrigin,
  type StepKind,
} from '../api/contract.js';
import { date, writtenDay } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { labels, say, texts } from '../i18n/texts.js';
import { language } from '../preferences.js';
import { Facts, type Fact } from '../ui/page.js';
import { Iban } from '../ui/values.js';

export const origins = labels<ReportOrigin>(ORIGIN_NAMES);
export const fieldNames = labels<ChangedField>(REPORT_FIELD_NAMES);

const titles = texts({
  correction: (id: string) => [`Korrektur von Meldung ${id}`, `Correction of report ${id}`],
  resend: (id: string) => [`Meldung ${id} unverändert erneut gesendet`, `Report ${id} resent unchanged`],
  cancellation: (id: string) => [`Storno von Meldung ${id}`, `Storno of report ${id}`],
  dropout: (id: string) => [`Leermeldung nach Meldung ${id}`, `Leermeldung after report ${id}`],
  'new-iban': (id: string) => [`Neue IBAN zu Meldung ${id}`, `New IBAN for report ${id}`],
});

const t = texts({
  before: ['bisher', 'was'],
  after: ['neu', 'now'],
  empty: ['leer', 'empty'],
  noReason: ['Nicht angegeben', 'None given'],
  changes: ['Änderungen', 'Changes'],
  unknown: ['Nicht mehr feststellbar', 'Can no longer be told'],
  erased: ['geändert, die Werte sind gelöscht', 'changed; the values are erased'],
});

/** The other steps carry their reason in their kind. */
const ASKS_FOR_REASON: readonly StepKind[] = ['correction', 'resend', 'cancellation', 'entry'];

export const isManual = (origin: ReportOrigin): boolean => origin !== 'file' && origin !== 'submission';

export const nameAuthors = (authors: readonly string[]): string =>
  new Intl.ListFormat(language.value).format(authors.map((author) => say(nameActor(author))));

/** Such as "Korrektur von Meldung 70". */
export function stepTitle({ kind, predecessorId }: ManualStep): string {
  return predecessorId && kind !== 'entry' ? titles[kind](predecessorId) : origins[kind];
}

/** The step's title, which leads to the report that it was made of. */
export function StepLink({ step }: { step: ManualStep }): ReactNode {
  const title = stepTitle(step);
  return step.predecessorId ? <Link to={`/reports/${step.predecessorId}`}>{title}</Link> : title;
}

/** What changed, with the old value beside the new one, and why. */
export function StepDetails({ step }: { step: ManualStep }): ReactElement {
  const { kind, changes, reason, valuesErased } = step;
  const changed: Fact[] = changes?.map((change) => [
    fieldNames[change.field],
    valuesErased ? <span className="muted">{t.erased}</span> : <Change {...change} />,
  ]) ?? [[t.changes, <span className="muted">{t.unknown}</span>]];
  const missing = ASKS_FOR_REASON.includes(kind) && !valuesErased && (
    <span className="muted">{t.noReason}</span>
  );
  return <Facts facts={[...changed, [terms.reason, reason ?? missing]]} />;
}

function Change({ field, before, after }: NonNullable<ManualStep['changes']>[number]): ReactElement {
  return (
    <span className="change">
      <span className="unseen">{t.before}: </span>
      {before === null ? <span className="muted">{t.empty}</span> : <del>{valueOf(field, before)}</del>}
      <span>
        <span aria-hidden>→ </span>
        <span className="unseen">{t.after}: </span>
        <ins>{after === null ? t.empty : valueOf(field, after)}</ins>
      </span>
    </span>
  );
}

function valueOf(field: ChangedField, value: string): ReactNode {
  if (field === 'iban') return <Iban value={value} />;
  if (field === 'birthDate') return writtenDay(value);
  if (field === 'createdAt') return date(value, 'second');
  return field === 'idNr' || field === 'bic' || field === 'refUuid' ? <code>{value}</code> : value;
}
