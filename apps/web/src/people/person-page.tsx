import type { ReactElement } from 'react';
import type { Holding, Person, PersonEvent, ReportState } from '../api/contract.js';
import { AUDITED, useApi } from '../api/queries.js';
import { AuditLink } from '../audit/audit-link.js';
import { writtenDay, date } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { labels, say, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { Content } from '../reports/report-cells.js';
import { ReportBadge } from '../reports/report-state.js';
import { ReportActions } from '../review/report-actions.js';
import { useReporters } from '../session/reporters.js';
import { useMay } from '../session/session.js';
import { Badge, type Tone } from '../ui/badge.js';
import { Loaded } from '../ui/loaded.js';
import { Page, Panel } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Timeline, type Step } from '../ui/timeline.js';
import { useIdParam } from '../ui/use-id-param.js';
import { Cause, Time } from '../ui/values.js';
import { fullName } from './name.js';

const t = texts({
  person: ['Person', 'Person'],
  born: (day: string) => [`geboren am ${day}`, `born ${day}`],
  holding: ['Stand beim BZSt', 'What the BZSt holds'],
  noAccount: ['Kein Konto', 'No account'],
  uncertain: ['Ungewiss', 'Uncertain'],
  pending: ['Eine Änderung ist unterwegs', 'A change is on its way'],
  acceptedOn: (day: string) => [`angenommen am ${day}`, `accepted on ${day}`],
  content: ['Inhalt', 'Content'],
  created: ['Erstellt', 'Created'],
  newestFirst: ['Neueste zuerst', 'Newest first'],
});

const eventNames = labels<PersonEvent['type']>({
  file: ['Aus einer Datei importiert', 'Imported from a file'],
  submission: ['Über die API eingereicht', 'Submitted by the API'],
  correction: ['Korrektur erfasst', 'Correction entered'],
  resend: ['Zum erneuten Senden angelegt', 'Entered to be sent again'],
  cancellation: ['Storno angelegt', 'Storno raised'],
  'new-iban': ['Neue IBAN gemeldet', 'New IBAN reported'],
  entry: ['Von Hand erfasst', 'Entered by hand'],
  dropout: [
    'Leermeldung angelegt, da die Person im Bestand fehlt',
    'Leermeldung made, since the stock lacks the person',
  ],
  batched: ['In eine Lieferung aufgenommen', 'Put into a delivery'],
  released: ['Lieferung freigegeben', 'Delivery released'],
  sent: ['An das BZSt gesendet', 'Sent to the BZSt'],
  failed: ['Lieferung gescheitert', 'Delivery failed'],
  withdrawn: ['Lieferung zurückgezogen', 'Delivery withdrawn'],
  answered: ['Antwort des BZSt', 'Answer from the BZSt'],
  'odd-answer': ['Auffällige Antwort des BZSt', 'Unusual answer from the BZSt'],
  replaced: ['Ersetzt', 'Replaced'],
  dismissed: ['Verworfen', 'Dismissed'],
  cancelled: ['Storniert', 'Cancelled'],
});

export function PersonPage(): ReactElement {
  const query = useApi('getPerson', { params: { id: useIdParam() } }, AUDITED);
  const person = query.data;
  const facts = [
    person?.idNr && `IdNr ${person.idNr}`,
    person?.birthDate && t.born(writtenDay(person.birthDate)),
  ];
  return (
    <Page
      title={t.person}
      heading={person && fullName({ ...person, erased: person.reports.every(({ erased }) => erased) })}
      lead={facts.filter(Boolean).join(' · ')}
      parent={['/people', terms.people]}
      actions={person && <AuditLink reportIds={person.reports.map(({ id }) => id)} />}
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            <HoldingPanel holding={loaded.holding} />
            <Reports reports={loaded.reports} />
            <Panel title={terms.timeline} aside={<span className="muted">{t.newestFirst}</span>}>
              <Timeline steps={loaded.timeline.map((event) => stepOf(event, loaded))} />
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function HoldingPanel({
  holding: { status, statement, report, pending },
}: {
  holding: Holding;
}): ReactElement {
  return (
    <Panel title={t.holding} aside={pending && <Badge tone="info">{t.pending}</Badge>}>
      <div className="entry">
        <p className="headline">
          {report ? <Content report={report} /> : t.noAccount}{' '}
          {status === 'uncertain' && <Badge tone="warn">{t.uncertain}</Badge>}
        </p>
        <p>{say(statement)}</p>
        {report?.answeredAt && (
          <p className="muted">
            <SubjectLink type="report" id={report.id} />, {t.acceptedOn(date(report.answeredAt))}
          </p>
        )}
      </div>
    </Panel>
  );
}

function Reports({ reports }: Pick<Person, 'reports'>): ReactElement {
  const may = useMay();
  const reporters = useReporters();
  return (
    <Panel title={terms.reports}>
      <Table
        name={terms.reports}
        rows={reports}
        columns={[
          { head: terms.report, cell: ({ id }) => <SubjectLink type="report" id={id} /> },
          { head: t.content, cell: (report) => <Content report={report} /> },
          { head: terms.reference, minor: true, cell: ({ kdOrdBegriff }) => kdOrdBegriff },
          reporters.column,
          { head: t.created, cell: ({ createdAt }) => <Time at={createdAt} /> },
          { head: terms.state, cell: ({ state }) => <ReportBadge state={state} /> },
          may('correctReports') && {
            head: terms.actions,
            kind: 'controls',
            cell: (report) => <ReportActions reports={[report]} inRow />,
          },
        ]}
      />
    </Panel>
  );
}

function stepOf(event: PersonEvent, person: Person): Step {
  const { at, type, actor, reportId, deliveryId, explanation, note } = event;
  const report = person.reports.find(({ id }) => id === reportId);
  return {
    at,
    actor,
    tone: toneOf(event, report?.state),
    title: eventNames[type],
    aside: (
      <>
        <SubjectLink type="report" id={reportId} />
        {deliveryId && ' · '}
        <SubjectLink type="delivery" id={deliveryId} />
      </>
    ),
    body: (
      <>
        {explanation && (
          <p>
            <Cause of={explanation} />
          </p>
        )}
        {note && <q>{note}</q>}
      </>
    ),
  };
}

function toneOf({ type, explanation }: PersonEvent, state: ReportState | undefined): Tone {
  if (type === 'failed') return 'bad';
  if (type !== 'answered') return explanation ? 'warn' : 'neutral';
  return state === 'accepted' || state === 'cancelled' ? 'good' : 'bad';
}
