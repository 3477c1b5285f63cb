import { useId, type ComponentProps, type ReactElement, type ReactNode, type SubmitEvent } from 'react';

interface Labelled {
  readonly label: string;
  readonly hint?: ReactNode;
  readonly error?: ReactNode;
}

interface Described {
  id: string;
  'aria-describedby': string | undefined;
  'aria-invalid': boolean;
}

function Labelled(props: Labelled & { children: (control: Described) => ReactNode }): ReactElement {
  const { label, hint, error, children } = props;
  const id = useId();
  const note = error ?? hint;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': note ? `${id}-note` : undefined, 'aria-invalid': Boolean(error) })}
      {note && (
        <div id={`${id}-note`} className={error ? 'minor fault' : 'minor muted'}>
          {note}
        </div>
      )}
    </div>
  );
}

/** By default the browser neither remembers what is typed nor sends it to a spelling service. */
export function Field({ label, hint, error, ...input }: Labelled & ComponentProps<'input'>): ReactElement {
  return (
    <Labelled label={label} hint={hint} error={error}>
      {(control) => <input autoComplete="off" spellCheck={false} {...control} {...input} />}
    </Labelled>
  );
}

export function TextArea({
  label,
  hint,
  error,
  ...area
}: Labelled & ComponentProps<'textarea'>): ReactElement {
  return (
    <Labelled label={label} hint={hint} error={error}>
      {(control) => <textarea autoComplete="off" spellCheck={false} rows={3} {...control} {...area} />}
    </Labelled>
  );
}

/** Each value with its name. */
export type Options = Readonly<Record<string, string>> | readonly (readonly [value: string, name: string])[];

export function entriesOf(options: Options): readonly (readonly [value: string, name: string])[] {
  return options instanceof Array ? options : Object.entries(options);
}

type SelectProps = Labelled & ComponentProps<'select'> & { readonly options: Options };

export function Select({ label, hint, error, options, ...select }: SelectProps): ReactElement {
  return (
    <Labelled label={label} hint={hint} error={error}>
      {(control) => (
        <select {...control} {...select}>
          {entriesOf(options).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

export function Checkbox({ label, hint, ...input }: Labelled & ComponentProps<'input'>): ReactElement {
  return (
    <label className="checkbox">
      <input type="checkbox" {...input} />
      <span>
        {label} {hint && <span className="muted minor">{hint}</span>}
      </span>
    </label>
  );
}

export function textOf(form: FormData, name: string): string {
  const value = form.get(name);
  return typeof value === 'string' ? value : '';
}

/** A form's onSubmit, deaf while the last one runs. A disabled button would lose the focus. */
export function submitting(mutation: {
  readonly isPending: boolean;
  readonly mutate: (form: FormData) => void;
}): (event: SubmitEvent<HTMLFormElement>) => void {
  return (event) => {
    event.preventDefault();
    if (!mutation.isPending) mutation.mutate(new FormData(event.currentTarget));
  };
}
