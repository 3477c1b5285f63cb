import type { ReactElement } from 'react';

interface Props<Value> {
  readonly name: string;
  readonly options: readonly (readonly [value: Value, name: string])[];
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

/** One of a few, all in sight. */
export function Segments<Value>({ name, options, value, onChange }: Props<Value>): ReactElement {
  return (
    <div className="segments" role="group" aria-label={name}>
      {options.map(([option, label], at) => (
        <button key={at} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {label}
        </button>
      ))}
    </div>
  );
}
