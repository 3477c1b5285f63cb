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
import { AuditLink } from '../audit/audit-link.js';
import { counted, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { labels, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { nameAuthors } from '../reports/manual-step.js';
import { StateTally } from '../reports/report-state.js';
import { OpenFindings } from '../review/open-findings.js';
import { useReporters } from '../session/reporters.js';
import type { Tone } from '../ui/badge.js';
import { FileTable } from '../ui/file-table.js';
import { Loaded } from '../ui/loaded.js';
import { Facts, Page, Panel } from '../ui/page.js';
import { Timeline, type Step } from '../ui/timeline.js';
import { useIdParam } from '../ui/use-id-param.js';
import { Cause } from '../ui/values.js';
import { DeliveryActions } from './delivery-actions.js';
import { Contents, ManualReports, countManual } from './delivery-contents.js';
import { DeliveryBadge, isLeaving, nameCause } from './delivery-state.js';
import { WhoReleases } from './who-releases.js';

const t = texts({
  contents: ['Inhalt', 'Contents'],
  manual: (n: number) => [`Manuelle Änderungen (${number(n)})`, `Manual changes (${number(n)})`],
  former: (n: number) => [
    n === 1
      ? '1 Meldung hat die Lieferung verlassen'
      : `${number(n)} Meldungen haben die Lieferung verlassen`,
    n === 1 ? '1 report has left the delivery' : `${number(n)} reports have left the delivery`,
  ],
  countersignedBy: ['Gegengezeichnet von', 'Countersigned by'],
  enteredBy: ['Erfasst von', 'Entered by'],
  releasedBy: ['Freigegeben von', 'Released by'],
  showAll: ['Alle anzeigen', 'Show all'],
  codes: ['Returncodes', 'Return codes'],
  answers: (n: number) => [counted(n, 'Antwort', 'Antworten'), counted(n, 'answer', 'answers')],
});

const eventNames = labels<DeliveryEvent['type']>({
  built: ['Erstellt und signiert', 'Built and signed'],
  countersigned: ['Gegengezeichnet', 'Countersigned'],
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
      actions={
        query.data && (
          <>
            <AuditLink type="delivery" id={id} />
            <DeliveryActions delivery={query.data} />
          </>
        )
      }
    >
      <Loaded query={query}>
        {(delivery) => (
          <>
            {delivery.state === 'waiting' && <WhoReleases delivery={delivery} />}
            <OpenFindings type="delivery" id={id} />
            <div className="pair">
              <div className="stack">
                <ContentsPanel delivery={delivery} />
                <Panel title={terms.timeline}>
                  <Timeline steps={delivery.timeline.map(stepOf)} />
                </Panel>
              </div>
              <Summary delivery={delivery} />
            </div>
            {countManual(delivery) > 0 && (
              <Panel title={t.manual(countManual(delivery))}>
                <ManualReports delivery={delivery} />
              </Panel>
            )}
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

function ContentsPanel({ delivery }: { delivery: DeliveryDetail }): ReactElement {
  const { id, formerReports } = delivery;
  const former = formerReports > 0 && (
    <Link to={`/reports?formerDeliveryId=${id}`}>{t.former(formerReports)}</Link>
  );
  return (
    <Panel title={t.contents} aside={former}>
      <Contents delivery={delivery} />
    </Panel>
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
            [t.enteredBy, nameAuthors(delivery.authors)],
            [t.countersignedBy, delivery.countersignedBy],
            [t.releasedBy, delivery.releasedBy],
            [terms.cause, nameCause(delivery.cause)],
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
