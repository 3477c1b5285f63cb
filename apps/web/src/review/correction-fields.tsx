import type { ChangeEvent, ReactElement } from 'react';
import { REPORT_FIELD_NAMES, type Problem, type ReportFields } from '../api/contract.js';
import { writtenDay } from '../i18n/format.js';
import { labels, say, texts } from '../i18n/texts.js';
import { language } from '../preferences.js';
import { useSession } from '../session/session.js';
import { Field, Select } from '../ui/fields.js';

type Key = Exclude<keyof ReportFields, 'createdAt'>;

/** In the form's order. A problem names its field by the import file's column. */
const FIELDS: readonly { key: Key; column: string; digits?: true; rare?: true }[] = [
  { key: 'lastName', column: 'Nachname' },
  { key: 'firstName', column: 'Vorname' },
  { key: 'idNr', column: 'IdNr', digits: true },
  { key: 'birthDate', column: 'GebDt', digits: true },
  { key: 'iban', column: 'IBAN', digits: true },
  { key: 'bic', column: 'BIC', digits: true },
  { key: 'blz', column: 'BLZ', digits: true, rare: true },
  { key: 'account', column: 'Kontonummer', digits: true, rare: true },
  { key: 'kdOrdBegriff', column: 'KdOrdBegriff' },
  { key: 'reason', column: 'Leermeldungsgrund' },
  { key: 'refUuid', column: 'RefUUID', digits: true, rare: true },
];

const names = labels<Key>(REPORT_FIELD_NAMES);

const reasons = texts({
  '': ['Keine Leermeldung', 'No Leermeldung'],
  AUFHE: ['AUFHE: Aufhebung', 'AUFHE: revocation'],
  IBMN: ['IBMN: nicht möglich, mit Sperrwirkung', 'IBMN: not possible, blocks ELSTER'],
});

const t = texts({
  was: (value: string) => [`Bisher: ${value || 'leer'}`, `Was: ${value || 'empty'}`],
});

interface Props {
  readonly reporterId: string;
  readonly original: ReportFields;
  /** Only the fields that differ from the original. */
  readonly changes: ReportFields;
  readonly onChange: (changes: ReportFields) => void;
  /** The report replaces none, so no value is shown as the old one. */
  readonly isNew?: boolean;
  readonly problems: readonly Problem[];
  /** A field that is being changed loses its problem. */
  readonly onProblems: (problems: readonly Problem[]) => void;
}

export function CorrectionFields({
  reporterId,
  original,
  changes,
  onChange,
  problems,
  onProblems,
  isNew,
}: Props): ReactElement {
  // A bank may send no Leermeldung. It sees the field only to empty it.
  const isBank = useSession().reporters.find(({ id }) => id === reporterId)?.kind === 'bank';
  const offered = isBank ? { '': reasons[''] } : reasons;
  const faultOf = (column: string): Problem | undefined =>
    problems.find(({ field, severity }) => field === column && severity === 'error');
  const shown = FIELDS.filter(
    ({ key, column, rare }) =>
      !(rare || (isBank && key === 'reason')) || original[key] || key in changes || faultOf(column),
  );
  const first = shown.find(({ column }) => faultOf(column)) ?? shown[0];

  function change(key: Key, column: string, value: string): void {
    const next = { ...changes, [key]: value };
    if (value === (original[key] ?? '')) delete next[key];
    onChange(next);
    onProblems(problems.filter(({ field }) => field !== column));
  }

  return (
    <div className="pair">
      {shown.map((field) => {
        const { key, column, digits } = field;
        const [before, fault] = [original[key] ?? '', faultOf(column)];
        const control = {
          label: names[key],
          value: changes[key] ?? before,
          hint: key in changes && !isNew ? t.was(before) : undefined,
          error: fault && (fault.explanation ? say(fault.explanation.cause) : fault.message),
          autoFocus: field === first,
          onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement>) =>
            change(key, column, target.value),
        };
        return key === 'reason' ? (
          <Select key={key} {...control} options={{ [before]: before, ...offered }} />
        ) : (
          <Field key={key} {...control} className={digits && 'digits'} maxLength={1000} />
        );
      })}
    </div>
  );
}

/** The server reads both 1970-04-03 and 03.04.1970, but not the English form. */
export function asTyped(fields: ReportFields): ReportFields {
  return language.value === 'de' ? { ...fields, birthDate: writtenDay(fields.birthDate ?? '') } : fields;
}
