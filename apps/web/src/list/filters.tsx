import { useEffect, useState, type ReactElement } from 'react';
import { useSearchParams } from 'react-router';
import { day, key as idSchema } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { labelOf, texts } from '../i18n/texts.js';
import { entriesOf, Field, Select, type Options } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';

const t = texts({
  filters: ['Filter', 'Filters'],
  from: ['Von', 'From'],
  to: ['Bis', 'To'],
  noId: ['Das ist keine Nummer oder Kennung.', 'That is no number or id.'],
  reset: ['Zurücksetzen', 'Reset'],
  remove: ['Filter entfernen', 'Remove filter'],
});

/** Filters live in the URL, so none may hold a person's data. */
export interface Filter<Key extends string = string> {
  readonly key: Key;
  readonly label: string;
  /** Without a control, a filter comes by link only, and shows while it is set. */
  readonly control?: Options | 'day' | 'id';
  /** The names of the values of a filter without a control. */
  readonly names?: Readonly<Record<string, string>>;
  /** What it means to leave it out, if not "all". */
  readonly unset?: string;
}

export function periodFilters(): Filter<'from' | 'to'>[] {
  return [
    { key: 'from', label: t.from, control: 'day' },
    { key: 'to', label: t.to, control: 'day' },
  ];
}

export function useFilterValues(filters: readonly Filter[]): Record<string, string> {
  const [search] = useSearchParams();
  return Object.fromEntries(
    [...search].filter(([key, value]) => value && filters.some((f) => f.key === key)),
  );
}

export function FilterBar({ filters }: { filters: readonly Filter[] }): ReactElement {
  const [, setSearch] = useSearchParams();
  const values = useFilterValues(filters);
  const set = (key: string, value: string): void => {
    const next = Object.entries({ ...values, [key]: value }).filter(([, given]) => given);
    setSearch(next, { replace: true });
  };
  return (
    <div className="filters" role="group" aria-label={t.filters}>
      {filters.map((filter) => (
        <Control
          key={filter.key}
          filter={filter}
          value={values[filter.key] ?? ''}
          set={(value) => set(filter.key, value)}
        />
      ))}
      {Object.keys(values).length > 0 && (
        <button type="button" className="quiet" onClick={() => setSearch({}, { replace: true })}>
          {t.reset}
        </button>
      )}
    </div>
  );
}

interface ControlProps {
  readonly filter: Filter;
  readonly value: string;
  readonly set: (value: string) => void;
}

function Control({ filter, value, set }: ControlProps): ReactElement | null {
  const { label, control, names = {}, unset = terms.all } = filter;
  if (control === 'day') return <DayControl filter={filter} value={value} set={set} />;
  if (control === 'id') return <IdControl filter={filter} value={value} set={set} />;
  if (control) {
    const options = entriesOf(control);
    const unlisted = value && !options.some(([option]) => option === value) ? [[value, value] as const] : [];
    return (
      <Select
        label={label}
        options={[['', unset], ...options, ...unlisted]}
        value={value}
        onChange={({ target }) => set(target.value)}
      />
    );
  }
  if (!value) return null;
  return (
    <button type="button" className="chip" title={t.remove} onClick={() => set('')}>
      {label}: {labelOf(names, value)} <Icon name="cross" />
    </button>
  );
}

/** While a year is being typed it is 0002, 0020, 0202: only a whole day reaches the URL. */
function DayControl({ filter, value, set }: ControlProps): ReactElement {
  const [typed, setTyped] = useState(value);
  useEffect(() => setTyped(value), [value]);
  const change = (text: string): void => {
    setTyped(text);
    if (text === '' || day.safeParse(text).success) set(text);
  };
  return (
    <Field
      label={filter.label}
      type="date"
      max="9999-12-31"
      value={typed}
      onChange={({ target }) => change(target.value)}
    />
  );
}

/** A row's number or a name of ours. What may be an IdNr or an IBAN does not reach the URL. */
function IdControl({ filter, value, set }: ControlProps): ReactElement {
  const [typed, setTyped] = useState(value);
  const id = typed.trim();
  const isValid = id === '' || (idSchema.safeParse(id).success && !/\d{11}/.test(id));
  useEffect(() => setTyped(value), [value]);
  const apply = (): void => void (isValid && id !== value && set(id));
  return (
    <Field
      label={filter.label}
      size={12}
      value={typed}
      error={isValid ? undefined : t.noId}
      onChange={({ target }) => setTyped(target.value)}
      onBlur={apply}
      onKeyDown={(event) => event.key === 'Enter' && apply()}
    />
  );
}
