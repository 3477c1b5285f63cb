import { useMutation } from '@tanstack/react-query';
import {
  useId,
  useLayoutEffect,
  useRef,
  type ComponentProps,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { hasCode } from '../api/client.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { Field, submitting } from './fields.js';
import { ErrorNotice } from './notice.js';
import { useOverlays } from './overlays.js';

const t = texts({
  reasonHint: ['Wird mit Ihrem Namen am Vorgang gespeichert.', 'Is kept with the item, under your name.'],
});

interface DialogProps {
  readonly title: string;
  readonly wide?: boolean;
  /** Escape is ignored meanwhile, so that the outcome is seen. */
  readonly busy?: boolean;
  readonly children: ReactNode;
}

/** The browser's own modal dialog: it keeps the focus inside, and gives it back. */
export function Dialog({ title, wide, busy, children }: DialogProps): ReactElement {
  const { close } = useOverlays();
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className={wide ? 'wide' : undefined}
      aria-labelledby={id}
      // A browser lets `cancel` be refused only once in a row, and not every browser knows `closedby`.
      closedby={busy ? 'none' : undefined}
      onCancel={(event) => busy && event.preventDefault()}
      onClose={({ currentTarget }) => currentTarget.isConnected && !currentTarget.open && close()}
      onClick={ignoreSecondClick}
    >
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}

/** The second half of a double click must not submit a form that has only just appeared under the pointer. */
function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail > 1 && event.target instanceof HTMLButtonElement) event.preventDefault();
}

export function CloseButton({
  label = terms.close,
  disabled,
}: {
  label?: string;
  disabled?: boolean;
}): ReactElement {
  const { close } = useOverlays();
  return (
    <button type="button" disabled={disabled} onClick={close}>
      {label}
    </button>
  );
}

interface FormDialogProps {
  readonly title: string;
  /** The button's words: a verb, never "OK". */
  readonly verb: string;
  readonly danger?: boolean;
  readonly wide?: boolean;
  /** The step cannot be taken yet. */
  readonly disabled?: boolean;
  /** Gives the words that announce success, or the dialog that comes next. */
  readonly action: (form: FormData) => Promise<string | ReactElement>;
  readonly children: ReactNode;
}

/** Asks before a step, takes it, and stays open if it fails. */
export function FormDialog({
  title,
  verb,
  danger,
  wide,
  disabled,
  action,
  children,
}: FormDialogProps): ReactElement {
  const { open, close, announce } = useOverlays();
  const step = useMutation({
    mutationFn: action,
    onSuccess: (outcome) => {
      if (typeof outcome !== 'string') return open(outcome);
      close();
      announce(outcome);
    },
  });
  const tooLate = hasCode(step.error, 'already-settled');
  return (
    <Dialog title={title} wide={wide} busy={step.isPending}>
      <form className="stack" onSubmit={submitting(step)}>
        {children}
        <ErrorNotice error={step.error} />
        <footer className="actions">
          <CloseButton label={tooLate ? terms.close : terms.abort} disabled={step.isPending} />
          <button
            className={danger ? 'danger' : 'primary'}
            aria-busy={step.isPending}
            disabled={tooLate || disabled}
          >
            {verb}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

export function ReasonField(): ReactElement {
  return (
    <Field
      label={terms.reason}
      hint={t.reasonHint}
      name="reason"
      required
      pattern=".*\S.*"
      maxLength={1000}
    />
  );
}

type OpenerProps = Omit<ComponentProps<'button'>, 'onClick'> & { readonly dialog: ReactElement };

export function DialogButton({ dialog, ...button }: OpenerProps): ReactElement {
  const { open } = useOverlays();
  return <button type="button" {...button} onClick={() => open(dialog)} />;
}
