import type { ReactElement } from 'react';
import type { Report, ReportAction } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { fullName } from '../people/name.js';
import { useMay } from '../session/session.js';
import { useOverlays } from '../ui/overlays.js';
import { CorrectionDialog } from './correction-dialog.js';
import { CancelDialog, DismissDialog, ResendDialog, verbs, type Target } from './settle-dialogs.js';

/** In the order of the buttons. The first that a report allows is its usual step. */
const ACTIONS = ['correct', 'cancel', 'resend', 'dismiss'] as const;
const DIALOGS = { resend: ResendDialog, cancel: CancelDialog, dismiss: DismissDialog };

interface Props {
  readonly reports: readonly Report[];
  /** All that a filter finds, of which `reports` are the ones shown. */
  readonly whole?: Target;
  /** In a table's row there is room for the usual step only. */
  readonly inRow?: boolean;
}

/** The steps that this user may take, and that every one of the reports allows. */
export function ReportActions({ reports, whole, inRow }: Props): ReactElement {
  const may = useMay();
  const { open } = useOverlays();
  const allowed = sharedActions(reports).filter(
    (action) => may(`${action}Reports`) && !(whole && action === 'correct'),
  );

  function ask(action: ReportAction): void {
    if (action === 'correct') return open(<CorrectionDialog ids={reports.map(({ id }) => id)} />);
    const Dialog = DIALOGS[action];
    open(<Dialog target={whole ?? targetOf(reports)} />);
  }

  return (
    <>
      {allowed.slice(0, inRow ? 1 : undefined).map((action) => (
        <button
          key={action}
          type="button"
          className={inRow ? 'small' : action === 'correct' ? 'primary' : undefined}
          data-key={action === 'correct' ? 'e' : undefined}
          onClick={() => ask(action)}
        >
          {verbs[action]}
        </button>
      ))}
    </>
  );
}

export function sharedActions(reports: readonly Report[]): ReportAction[] {
  return ACTIONS.filter((action) => reports.every(({ actions }) => actions.includes(action)));
}

function targetOf(reports: readonly Report[]): Target {
  const [only] = reports.length === 1 ? reports : [];
  return {
    selection: { ids: reports.map(({ id }) => id) },
    count: reports.length,
    about: only && `${fullName(only)} · ${terms.reportNo(only.id)}`,
  };
}
