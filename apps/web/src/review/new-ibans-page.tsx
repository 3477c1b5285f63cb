import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { call } from '../api/client.js';
import type { NewIban } from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { counted } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { useFilterValues } from '../list/filters.js';
import { List } from '../list/list.js';
import { useReporters } from '../session/reporters.js';
import { useMay } from '../session/session.js';
import { DialogButton, FormDialog } from '../ui/dialog.js';
import { Notice } from '../ui/notice.js';
import { Clipped, Masked, TwoLines } from '../ui/values.js';
import { queues, ReviewFrame } from './review-frame.js';
import { FourEyesHint, outcomeOf } from './settle-dialogs.js';

const t = texts({
  reported: ['Gemeldete IBAN', 'Reported IBAN'],
  proposed: ['Neue IBAN', 'New IBAN'],
  unknown: ['unbekannt', 'not known'],
  uncertain: ['nicht gesichert', 'not certain'],
  send: ['Neue IBAN melden', 'Report the new IBAN'],
  sendAll: ['Alle gesicherten melden', 'Report all that are certain'],
  askAll: ['Alle gesicherten neuen IBAN melden?', 'Report all new IBANs that are certain?'],
  ask: (n: number) => [
    `Neue IBAN für ${counted(n, 'Person', 'Personen')} melden?`,
    `Report the new IBAN for ${counted(n, 'person', 'people')}?`,
  ],
  means: [
    'Für jede Person geht eine neue Meldung an das BZSt. Auch das Quellsystem braucht die neue IBAN.',
    'For each person, a new report goes to the BZSt. The source system needs the new IBAN too.',
  ],
  doubt: [
    'Die Auswahl enthält IBAN, die nicht gesichert sind. Lassen Sie diese vorher bestätigen.',
    'The selection holds IBANs that are not certain. Have them confirmed first.',
  ],
  sent: (n: number) => [
    `${counted(n, 'Meldung', 'Meldungen')} versandbereit.`,
    `${counted(n, 'report', 'reports')} ready to be sent.`,
  ],
  none: ['Keine gemeldete IBAN ist veraltet', 'No reported IBAN is out of date'],
  whence: [
    'Hier erscheinen angenommene Meldungen, deren Konto die Bankleitzahlendatei oder die Änderungstabelle betrifft.',
    'Accepted reports appear here if the bank directory or the table of changes touches their account.',
  ],
});

export function NewIbansPage(): ReactElement {
  const maySend = useMay()('sendNewIbans');
  const filters = [useReporters().filter];
  const { reporterId } = useFilterValues(filters);
  const [first] = useApi('listNewIbans', { query: { reporterId, limit: 1 } }).data?.items ?? [];
  return (
    <ReviewFrame title={queues.newIbans}>
      {maySend && first && (
        <div className="actions">
          <DialogButton dialog={<SendDialog basis={first.basis} reporterId={reporterId} />}>
            {t.sendAll}
          </DialogButton>
        </div>
      )}
      <List
        name={queues.newIbans}
        route="listNewIbans"
        exportRoute="exportNewIbans"
        filters={filters}
        empty={{ icon: 'good', title: t.none, children: t.whence }}
        bulk={
          maySend && {
            allows: ({ newIban }) => newIban !== null,
            nameOf: ({ id }) => terms.reportNo(id),
            actions: (chosen) => (
              <>
                <strong role="status">{terms.selected(chosen.length)}</strong>
                <DialogButton
                  className="primary"
                  dialog={<SendDialog basis={chosen[0]?.basis ?? ''} chosen={chosen} />}
                >
                  {t.send}
                </DialogButton>
              </>
            ),
          }
        }
        columns={[
          {
            head: terms.name,
            cell: ({ id, lastName, firstName, kdOrdBegriff }) => (
              <TwoLines below={<Clipped text={kdOrdBegriff} />}>
                <Link to={`/reports/${id}`}>{[lastName, firstName].filter(Boolean).join(', ')}</Link>
              </TwoLines>
            ),
          },
          {
            head: t.reported,
            kind: 'tight',
            cell: ({ iban, blz }) => (
              <TwoLines below={`BLZ ${blz}`}>
                <Masked value={iban} />
              </TwoLines>
            ),
          },
          {
            head: t.proposed,
            kind: 'tight',
            cell: ({ newIban, newBlz, certain }) =>
              newIban ? (
                <TwoLines below={`BLZ ${newBlz}${certain ? '' : `, ${t.uncertain}`}`}>
                  <Masked value={newIban} />
                </TwoLines>
              ) : (
                t.unknown
              ),
          },
          { head: terms.cause, kind: 'prose', cell: ({ code, cause }) => `${code}: ${say(cause)}` },
        ]}
      />
    </ReviewFrame>
  );
}

interface SendProps {
  readonly basis: string;
  readonly reporterId?: string;
  /** Without it, all that are certain. */
  readonly chosen?: readonly NewIban[];
}

function SendDialog({ basis, reporterId, chosen }: SendProps): ReactElement {
  const body = { basis, reporterId, ids: chosen?.map(({ id }) => id) };
  const send = async (): Promise<string | ReactElement> =>
    outcomeOf(await call('sendNewIbans', { body }), t.sent);
  return (
    <FormDialog title={chosen ? t.ask(chosen.length) : t.askAll} verb={t.send} action={send}>
      {chosen?.some(({ certain }) => !certain) && <Notice tone="warn">{t.doubt}</Notice>}
      <p>{t.means}</p>
      <FourEyesHint />
    </FormDialog>
  );
}
