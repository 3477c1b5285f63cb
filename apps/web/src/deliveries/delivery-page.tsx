import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { urlOf } from '../api/client.js';
import {
  VERDICT_NAMES,
  DELIVERY_FILE_NAMES,
  type DeliveryDetail,
  type DeliveryEvent,
} from '../api/contract.js';
import { REFRESH_MS, useApi, WATCH_MS } from '../api/queries.js';
import { counted, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { labels, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { StateTally } from '../reports/report-state.js';
import { OpenFindings } from '../review/open-findings.js';
import { useReporters } from '../session/reporters.js';
import { useSession } from '../session/session.js';
import type { Tone } from '../ui/badge.js';
import { FileTable } from '../ui/file-table.js';
import { Loaded } from '../ui/loaded.js';
import { Notice } from '../ui/notice.js';
import { Facts, Page, Panel } from '../ui/page.js';
import { Timeline, type Step } from '../ui/timeline.js';
import { useIdParam } from '../ui/use-id-param.js';
import { Cause } from '../ui/values.js';
import { DeliveryActions } from './delivery-actions.js';
import { DeliveryBadge, isLeaving } from './delivery-state.js';

const t = texts({
  waiting: [
    'Diese Lieferung wartet auf die Freigabe durch eine zweite Person.',
    'This delivery is waiting for release by a second person.',
  ],
  own: [
    'Sie haben Meldungen darin importiert oder korrigiert und können sie deshalb nicht selbst freigeben.',
    'You imported or corrected reports in it, so you cannot release it yourself.',
  ],
  authors: (names: string) => [`Erfasst von ${names}.`, `Entered by ${names}.`],
  enteredBy: ['Erfasst von', 'Entered by'],
  releasedBy: ['Freigegeben von', 'Released by'],
  showAll: ['Alle anzeigen', 'Show all'],
  codes: ['Returncodes', 'Return codes'],
  answers: (n: number) => [counted(n, 'Antwort', 'Antworten'), counted(n, 'answer', 'answers')],
});

const eventNames = labels<DeliveryEvent['type']>({
  built: ['Erstellt und signiert', 'Built and signed'],
  released: ['Freigegeben', 'Released'],
  staged: ['Zu ELMA hochgeladen', 'Uploaded to ELMA'],
  sent: ['An ELMA übergeben', 'Handed over to ELMA'],
  feedback: ['Rückmeldung von ELMA', 'Feedback from ELMA'],
  answer: ['Antwortdatei des BZSt', 'Answer file from the BZSt'],
  unreadable: ['Nicht lesbare Datei von ELMA', 'Unreadable file from ELMA'],
  answered: ['Vollständig beantwortet', 'Answered in full'],
  failed: ['Gescheitert', 'Failed'],
  withdrawn: ['Zurückgezogen', 'Withdrawn'],
  resent: ['Erneut gesendet', 'Resent'],
});

const verdicts = labels<NonNullable<DeliveryEvent['verdict']>>(VERDICT_NAMES);

const fileKinds = labels<DeliveryDetail['files'][number]['kind']>(DELIVERY_FILE_NAMES);

/** By a feedback's verdict, or else by the event's type. */
const TONES: Partial<Record<DeliveryEvent['type'] | keyof typeof verdicts, Tone>> = {
  accepted: 'good',
  answered: 'good',
  unclear: 'warn',
  unreadable: 'warn',
  rejected: 'bad',
  failed: 'bad',
};

export function DeliveryPage(): ReactElement {
  const id = useIdParam();
  const query = useApi(
    'getDelivery',
    { params: { id } },
    { refetchInterval: ({ state }) => (state.data && isLeaving(state.data) ? WATCH_MS : REFRESH_MS) },
  );
  return (
    <Page
      title={terms.deliveryNo(id)}
      parent={['/deliveries', terms.deliveries]}
      badge={query.data && <DeliveryBadge state={query.data.state} />}
      actions={query.data && <DeliveryActions delivery={query.data} />}
    >
      <Loaded query={query}>
        {(delivery) => (
          <>
            {delivery.state === 'waiting' && <Waiting authors={delivery.authors} />}
            <OpenFindings type="delivery" id={id} />
            <div className="pair">
              <Panel title={terms.timeline}>
                <Timeline steps={delivery.timeline.map(stepOf)} />
              </Panel>
              <Summary delivery={delivery} />
            </div>
            {delivery.returnCodes.length > 0 && <ReturnCodes delivery={delivery} />}
            <FileTable
              files={delivery.files}
              kindOf={({ kind }) => fileKinds[kind]}
              urlOf={(file) => urlOf('downloadDeliveryFile', { params: { id, fileId: file.id } })}
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Waiting({ authors }: Pick<DeliveryDetail, 'authors'>): ReactElement {
  const { username } = useSession();
  return (
    <Notice tone="warn" title={t.waiting}>
      {authors.includes(username) ? t.own : t.authors(authors.join(', '))}
    </Notice>
  );
}

function Summary({ delivery }: { delivery: DeliveryDetail }): ReactElement {
  const { id, states } = delivery;
  const { nameOf } = useReporters();
  return (
    <div className="stack">
      <Panel title={terms.facts}>
        <Facts
          facts={[
            [terms.reporter, nameOf(delivery.reporterId)],
            [terms.reports, number(delivery.reports)],
            [t.enteredBy, delivery.authors.join(', ')],
            [t.releasedBy, delivery.releasedBy],
            ['EingangsID', <code>{delivery.uuid}</code>],
          ]}
        />
      </Panel>
      {states.length > 0 && (
        <Panel title={terms.reports} aside={<Link to={`/reports?deliveryId=${id}`}>{t.showAll}</Link>}>
          <StateTally states={states} deliveryId={id} />
        </Panel>
      )}
    </div>
  );
}

function ReturnCodes({ delivery: { id, returnCodes } }: { delivery: DeliveryDetail }): ReactElement {
  return (
    <Panel title={t.codes}>
      <Table
        name={t.codes}
        rows={returnCodes}
        columns={[
          { head: terms.count, kind: 'figure', cell: ({ count }) => number(count) },
          {
            head: terms.returnCode,
            cell: (code) => (
              <Link
                className="plain"
                to={`/reports?deliveryId=${id}&returnCode=${encodeURIComponent(code.code)}`}
              >
                <Cause of={code} />
              </Link>
            ),
          },
        ]}
      />
    </Panel>
  );
}

function stepOf({ at, type, actor, verdict, answers, details }: DeliveryEvent): Step {
  return {
    at,
    actor,
    tone: TONES[verdict ?? type] ?? 'neutral',
    title: eventNames[type],
    aside: verdict ? verdicts[verdict] : answers !== null && t.answers(answers),
    body: details.length > 0 && (
      <Facts facts={details.map(({ name, text }) => [name === 'reason' ? terms.reason : name, text])} />
    ),
  };
}
