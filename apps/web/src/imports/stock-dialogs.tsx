import { useState, type ReactElement } from 'react';
import { call } from '../api/client.js';
import type { Dropout, DropoutSelection, HeldStock } from '../api/contract.js';
import { counted, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { FourEyesHint, outcomeOf } from '../review/settle-dialogs.js';
import { useSession } from '../session/session.js';
import { FormDialog } from '../ui/dialog.js';
import { Checkbox } from '../ui/fields.js';
import { Notice } from '../ui/notice.js';
import { useOverlays } from '../ui/overlays.js';

export const stockVerbs = texts({
  accept: ['Trotzdem importieren', 'Import it anyway'],
  discard: ['Bestand verwerfen', 'Discard the full export'],
  leermeldung: ['Leermeldungen anlegen', 'Make Leermeldungen'],
  dismiss: ['Von der Liste nehmen', 'Take off the list'],
});

const t = texts({
  acceptMeans: [
    'Neue und geänderte Zeilen gehen an das BZSt. Die fehlenden Personen kommen auf diese Liste; für sie wird nichts von selbst gesendet.',
    'New and changed rows go to the BZSt. The missing people are put on this list; nothing is sent for them by itself.',
  ],
  accepted: ['Der Bestand ist importiert.', 'The full export is imported.'],
  discardMeans: ['Nichts aus der Datei wird importiert.', 'Nothing in the file is imported.'],
  discarded: ['Der Bestand ist verworfen.', 'The full export is discarded.'],
  all: ['Alle einbeziehen, die zum Filter passen', 'Include all that match the filter'],
  byFilter: [
    'Das gilt für alle Personen dieser Auswahl, auch für nicht angezeigte und für inzwischen hinzugekommene.',
    'This applies to all people of this selection, also those not shown and any who have joined it since.',
  ],
  people: (n: number) => [counted(n, 'Person', 'Personen'), counted(n, 'person', 'people')],
  leermeldungMeans: [
    'Für jede Person geht eine Leermeldung AUFHE an das BZSt. Danach führt es für sie kein Konto mehr von uns.',
    'A Leermeldung AUFHE goes to the BZSt for each person. It then no longer holds an account from us for them.',
  ],
  made: (n: number) => [`Leermeldungen angelegt: ${number(n)}.`, `Leermeldungen made: ${number(n)}.`],
  dismissMeans: [
    'Es wird nichts gesendet. Die Meldungen gelten beim BZSt weiter.',
    'Nothing is sent. The reports stay in force at the BZSt.',
  ],
  dismissed: (n: number) => [`Von der Liste genommen: ${number(n)}.`, `Taken off the list: ${number(n)}.`],
});

export function AcceptDialog({ stock: { id, fileName } }: { stock: HeldStock }): ReactElement {
  const accept = (): Promise<string> => call('acceptStock', { params: { id } }).then(() => t.accepted);
  return (
    <FormDialog title={fileName} verb={stockVerbs.accept} action={accept}>
      <p>{t.acceptMeans}</p>
      <FourEyesHint />
    </FormDialog>
  );
}

export function DiscardDialog({ stock: { id, fileName } }: { stock: HeldStock }): ReactElement {
  const discard = (): Promise<string> => call('discardStock', { params: { id } }).then(() => t.discarded);
  return (
    <FormDialog title={fileName} verb={stockVerbs.discard} danger action={discard}>
      <p>{t.discardMeans}</p>
    </FormDialog>
  );
}

interface Props {
  readonly chosen: readonly Dropout[];
  /** The list's filter. */
  readonly filter: Omit<DropoutSelection, 'ids'>;
}

/** The steps for the chosen people. If all are of one Melder, they can be widened to all that the filter finds of it. */
export function DropoutActions({ chosen, filter }: Props): ReactElement {
  const { open } = useOverlays();
  const { reporters } = useSession();
  const [wantsAll, setWantsAll] = useState(false);
  const reporterIds = [...new Set(chosen.map(({ reporterId }) => reporterId))];
  const mayWiden = reporterIds.length === 1;
  const selection =
    wantsAll && mayWiden ? { ...filter, reporterId: reporterIds[0] } : { ids: chosen.map(({ id }) => id) };
  const areChildren = reporterIds.every((id) =>
    reporters.some((one) => one.id === id && one.kind === 'familienkasse'),
  );
  return (
    <>
      <strong role="status">{terms.selected(chosen.length)}</strong>
      {areChildren && (
        <button
          type="button"
          className="primary"
          onClick={() => open(<LeermeldungDialog selection={selection} />)}
        >
          {stockVerbs.leermeldung}
        </button>
      )}
      <button type="button" onClick={() => open(<DismissDialog selection={selection} />)}>
        {stockVerbs.dismiss}
      </button>
      {mayWiden && <Checkbox label={t.all} checked={wantsAll} onChange={() => setWantsAll(!wantsAll)} />}
    </>
  );
}

function LeermeldungDialog({ selection }: { selection: DropoutSelection }): ReactElement {
  const make = async (): Promise<string | ReactElement> =>
    outcomeOf(await call('makeLeermeldungen', { body: { selection } }), t.made);
  return (
    <FormDialog title={stockVerbs.leermeldung} verb={stockVerbs.leermeldung} danger action={make}>
      <Whom selection={selection} />
      <p>{t.leermeldungMeans}</p>
      <FourEyesHint />
    </FormDialog>
  );
}

function DismissDialog({ selection }: { selection: DropoutSelection }): ReactElement {
  const dismiss = async (): Promise<string | ReactElement> =>
    outcomeOf(await call('dismissDropouts', { body: { selection } }), t.dismissed);
  return (
    <FormDialog title={stockVerbs.dismiss} verb={stockVerbs.dismiss} action={dismiss}>
      <Whom selection={selection} />
      <p>{t.dismissMeans}</p>
    </FormDialog>
  );
}

function Whom({ selection: { ids } }: { selection: DropoutSelection }): ReactElement {
  return ids ? <strong>{t.people(ids.length)}</strong> : <Notice tone="warn">{t.byFilter}</Notice>;
}
