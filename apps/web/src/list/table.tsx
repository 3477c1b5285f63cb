import { useEffect, useRef, type MouseEvent, type ReactElement, type ReactNode, type RefObject } from 'react';
import { texts } from '../i18n/texts.js';
import { useOverlays } from '../ui/overlays.js';

const t = texts({
  selectAll: ['Alle angezeigten auswählen', 'Select all that are shown'],
  select: (name: string) => [`${name} auswählen`, `Select ${name}`],
});

export interface Column<Row> {
  readonly head: string;
  readonly cell: (row: Row) => ReactNode;
  /** `figure` aligns right, `tight` is as narrow as one line can be, `prose` takes the spare width, `controls` hides its head. */
  readonly kind?: 'figure' | 'tight' | 'prose' | 'controls';
  /** Is left out on a screen of medium width. A phone, which stacks the cells, and paper show it. */
  readonly minor?: boolean;
}

/** `false` stands for a column that this user or site does not need. */
export type Columns<Row> = readonly (Column<Row> | false)[];

export interface Choice<Row> {
  readonly chosen: readonly Row[];
  readonly choose: (rows: readonly Row[]) => void;
  readonly allows: (row: Row) => boolean;
  readonly nameOf: (row: Row) => string;
}

interface Props<Row> {
  readonly name: string;
  readonly columns: Columns<Row>;
  readonly rows: readonly Row[];
  readonly choice?: Choice<Row>;
}

/** The one table. A row leads where its first link does. Its keys are in shell/keyboard.ts. */
export function Table<Row extends object>({ name, columns, rows, choice }: Props<Row>): ReactElement {
  const shown = columns.filter((column) => column !== false);
  const body = useRef<HTMLTableSectionElement>(null);
  const place = useKeptPlace(body, rows);
  return (
    <div className="table" role="group" aria-label={name} tabIndex={0}>
      <table aria-label={name}>
        <thead>
          <tr>
            {choice && <AllBox choice={choice} rows={rows} />}
            {shown.map((column) => (
              <th key={column.head} scope="col" className={classOf(column)}>
                <span className={column.kind === 'controls' ? 'unseen' : undefined}>{column.head}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody ref={body}>
          {rows.map((row, at) => (
            <tr
              key={'id' in row ? String(row.id) : at}
              tabIndex={-1}
              onClick={follow}
              onFocus={() => (place.current = at)}
            >
              {choice && <RowBox choice={choice} row={row} />}
              {shown.map((column) => (
                <td key={column.head} className={classOf(column)} data-head={column.head}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function classOf<Row>({ kind, minor }: Column<Row>): string {
  return [kind, minor && 'optional'].filter(Boolean).join(' ');
}

function follow({ target, currentTarget }: MouseEvent<HTMLElement>): void {
  const onControl = target instanceof Element && target.closest('a, button, input, label, details');
  if (!onControl && !getSelection()?.toString())
    currentTarget.querySelector<HTMLElement>('a:not([download])')?.click();
}

/** When the row with the focus leaves, even behind its dialog, the one that takes its place gets the focus. */
function useKeptPlace(
  body: RefObject<HTMLTableSectionElement | null>,
  rows: readonly unknown[],
): RefObject<number | null> {
  const place = useRef<number>(null);
  const { isOpen } = useOverlays();
  useEffect(() => {
    if (isOpen || place.current === null || document.activeElement !== document.body) return;
    body.current?.rows[Math.min(place.current, rows.length - 1)]?.focus({ preventScroll: true });
  }, [body, rows, isOpen]);
  return place;
}

function AllBox<Row>({ choice, rows }: { choice: Choice<Row>; rows: readonly Row[] }): ReactElement {
  const some = choice.chosen.length > 0;
  const allowed = rows.filter(choice.allows);
  return (
    <th scope="col" className="box">
      <label>
        <span className="unseen">{t.selectAll}</span>
        <input
          type="checkbox"
          ref={(box) => void (box && (box.indeterminate = some && choice.chosen.length < allowed.length))}
          checked={some}
          disabled={allowed.length === 0}
          onChange={() => choice.choose(some ? [] : allowed)}
        />
      </label>
    </th>
  );
}

function RowBox<Row>({ choice, row }: { choice: Choice<Row>; row: Row }): ReactElement {
  const { chosen, choose, allows, nameOf } = choice;
  const checked = chosen.includes(row);
  return (
    <td className="box">
      {allows(row) && (
        <label>
          <input
            type="checkbox"
            data-key="x"
            aria-label={t.select(nameOf(row))}
            checked={checked}
            onChange={() => choose(checked ? chosen.filter((other) => other !== row) : [...chosen, row])}
          />
        </label>
      )}
    </td>
  );
}
