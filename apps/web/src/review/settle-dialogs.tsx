import type { ReactElement } from 'react';
import { call } from '../api/client.js';
import { ERRORS, type Selection, type Settlement } from '../api/contract.js';
import { counted, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { useSession } from '../session/session.js';
import { CloseButton, Dialog, FormDialog, ReasonField } from '../ui/dialog.js';
import { textOf } from '../ui/fields.js';
import { Notice, ProblemLines } from '../ui/notice.js';
import { SubjectLink } from '../ui/subject-link.js';

const meldungen = (n: number): string => counted(n, 'Meldung', 'Meldungen');
const reports = (n: number): string => counted(n, 'report', 'reports');

export const verbs = texts({
  correct: ['Korrigieren', 'Correct'],
  resend: ['Erneut senden', 'Resend'],
  cancel: ['Stornieren', 'Cancel (Storno)'],
  dismiss: ['Verwerfen', 'Dismiss'],
});

const t = texts({
  resend: (n: number) => [`${meldungen(n)} erneut senden?`, `Resend ${reports(n)}?`],
  resendMeans: [
    'Dieselben Daten werden erneut geprüft und gehen als neue Meldung mit neuer MeldUUID an das BZSt. Eine angenommene Meldung bleibt angenommen, jede andere gilt dann als ersetzt.',
    'The same data is checked again and goes to the BZSt as a new report with a new MeldUUID. An accepted report stays accepted; any other then counts as replaced.',
  ],
  resent: (n: number) => [`${meldungen(n)} wieder versandbereit.`, `${reports(n)} ready to be sent again.`],
  cancel: (n: number) => [`${meldungen(n)} stornieren?`, `Cancel ${reports(n)}?`],
  cancelMeans: [
    'Mit der nächsten Lieferung geht ein Storno an das BZSt. Sobald es angenommen ist, gilt die Meldung dort nicht mehr. Das lässt sich nicht zurücknehmen.',
    'A Storno goes to the BZSt with the next delivery. Once it is accepted, the report no longer holds there. This cannot be undone.',
  ],
  cancelled: (n: number) => [`Storno für ${meldungen(n)} angelegt.`, `Storno raised for ${reports(n)}.`],
  dismiss: (n: number) => [`${meldungen(n)} verwerfen?`, `Dismiss ${reports(n)}?`],
  dismissMeans: [
    'Eine verworfene Meldung geht nicht an das BZSt. Das lässt sich nicht zurücknehmen; die Person kann aber neu gemeldet werden.',
    'A dismissed report does not go to the BZSt. This cannot be undone, but the person can be reported anew.',
  ],
  dismissed: (n: number) => [`${meldungen(n)} verworfen.`, `${reports(n)} dismissed.`],
  byFilter: [
    'Das gilt für alle Meldungen dieser Auswahl, auch für nicht angezeigte und für inzwischen hinzugekommene.',
    'This applies to all reports of this selection, also those not shown and any that have joined it since.',
  ],
  fourEyes: [
    'Gesendet wird erst, wenn eine zweite Person die Lieferung freigibt.',
    'Nothing is sent until a second person releases the delivery.',
  ],
  partly: ['Nur zum Teil erledigt', 'Settled only in part'],
  left: (n: number) => [`Nicht geändert: ${number(n)}`, `Not changed: ${number(n)}`],
  item: ['Vorgang', 'Item'],
});

export interface Target {
  readonly selection: Selection;
  readonly count: number;
  /** The person, if it is one report. */
  readonly about?: string;
}

export function ResendDialog({ target }: { target: Target }): ReactElement {
  const { selection, count } = target;
  const resend = async (form: FormData): Promise<string | ReactElement> =>
    outcomeOf(await call('resendReports', { body: { selection, reason: textOf(form, 'reason') } }), t.resent);
  return (
    <FormDialog title={t.resend(count)} verb={verbs.resend} action={resend}>
      <About target={target} />
      <p>{t.resendMeans}</p>
      <FourEyesHint />
      <ReasonField />
    </FormDialog>
  );
}

export function CancelDialog({ target }: { target: Target }): ReactElement {
  const { selection, count } = target;
  const cancel = async (form: FormData): Promise<string | ReactElement> =>
    outcomeOf(
      await call('cancelReports', { body: { selection, reason: textOf(form, 'reason') } }),
      t.cancelled,
    );
  return (
    <FormDialog title={t.cancel(count)} verb={verbs.cancel} danger action={cancel}>
      <About target={target} />
      <p>{t.cancelMeans}</p>
      <FourEyesHint />
      <ReasonField />
    </FormDialog>
  );
}

export function DismissDialog({ target }: { target: Target }): ReactElement {
  const { selection, count } = target;
  const dismiss = async (form: FormData): Promise<string | ReactElement> =>
    outcomeOf(
      await call('dismissReports', { body: { selection, reason: textOf(form, 'reason') } }),
      t.dismissed,
    );
  return (
    <FormDialog title={t.dismiss(count)} verb={verbs.dismiss} danger action={dismiss}>
      <About target={target} />
      <p>{t.dismissMeans}</p>
      <ReasonField />
    </FormDialog>
  );
}

function About({ target: { selection, about } }: { target: Target }): ReactElement | null {
  if (!selection.ids) return <Notice tone="warn">{t.byFilter}</Notice>;
  return about ? <strong>{about}</strong> : null;
}

export function FourEyesHint(): ReactElement | null {
  return useSession().fourEyes ? <p className="muted">{t.fourEyes}</p> : null;
}

/** A few words if all went through. Otherwise what was left, and why. */
export function outcomeOf(
  settlement: Settlement,
  done: (count: number) => string,
  type: 'report' | 'finding' = 'report',
): string | ReactElement {
  if (settlement.refusedCount === 0) return done(settlement.done);
  return (
    <Dialog title={t.partly} wide>
      <p>{done(settlement.done)}</p>
      <h3>{t.left(settlement.refusedCount)}</h3>
      <Table
        name={t.left(settlement.refusedCount)}
        rows={settlement.refused}
        columns={[
          { head: t.item, cell: ({ id }) => <SubjectLink type={type} id={id} /> },
          {
            head: terms.cause,
            cell: ({ code, detail, de, problems }) =>
              problems.length > 0 ? (
                <ProblemLines problems={problems} />
              ) : (
                <p className="sentence">{say({ de: de ?? ERRORS[code][1], en: detail })}</p>
              ),
          },
        ]}
      />
      <footer className="actions">
        <CloseButton />
      </footer>
    </Dialog>
  );
}
