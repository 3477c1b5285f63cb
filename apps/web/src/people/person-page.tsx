import type { ReactElement, ReactNode } from 'react';
import { Link } from 'react-router';
import type { Holding, Person } from '../api/contract.js';
import { AUDITED, useApi } from '../api/queries.js';
import { AuditLink } from '../audit/audit-link.js';
import { writtenDay, date, iban } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { Content } from '../reports/report-cells.js';
import { ReportBadge } from '../reports/report-state.js';
import { ReportActions } from '../review/report-actions.js';
import { ResendDialog } from '../review/settle-dialogs.js';
import { useReporters } from '../session/reporters.js';
import { useMay } from '../session/session.js';
import { Badge } from '../ui/badge.js';
import { DialogButton } from '../ui/dialog.js';
import { Loaded } from '../ui/loaded.js';
import { Notice } from '../ui/notice.js';
import { Page, Panel } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { useIdParam } from '../ui/use-id-param.js';
import { Time } from '../ui/values.js';
import { AuskunftHead, PrintButton } from './auskunft.js';
import { EntryButton } from './entry-dialog.js';
import { fullName } from './name.js';
import { PersonTimeline } from './person-timeline.js';

const t = texts({
  person: ['Person', 'Person'],
  born: (day: string) => [`geboren am ${day}`, `born ${day}`],
  holding: ['Stand beim BZSt', 'What the BZSt holds'],
  noAccount: ['Kein Konto', 'No account'],
  uncertain: ['Ungewiss', 'Uncertain'],
  pending: ['Eine Änderung ist unterwegs', 'A change is on its way'],
  acceptedOn: (day: string) => [`angenommen am ${day}`, `accepted on ${day}`],
  again: ['Dieses Konto erneut melden', 'Report this account again'],
  leermeldungAgain: ['Diese Leermeldung erneut melden', 'Report this Leermeldung again'],
  corrected: ['IdNr korrigiert', 'IdNr corrected'],
  carried: (idNr: string | null) =>
    idNr ? [`trug die IdNr ${idNr}.`, `carried the IdNr ${idNr}.`] : ['trug keine IdNr.', 'carried no IdNr.'],
  others: [
    'Eine Korrektur hat die IdNr geändert. Diese Meldungen gehören zu einer anderen Person:',
    'A correction has changed the IdNr. These reports belong to another person:',
  ],
  onTo: (id: string) => [`Weiter bei der Person von Meldung ${id}`, `On to the person of report ${id}`],
  content: ['Inhalt', 'Content'],
  created: ['Erstellt', 'Created'],
  newestFirst: ['Neueste zuerst', 'Newest first'],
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
      actions={
        person && (
          <>
            <AuditLink reportIds={person.reports.map(({ id }) => id)} />
            <PrintButton />
            <EntryButton person={person} />
          </>
        )
      }
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            <AuskunftHead person={loaded} />
            <FormerIdNrs {...loaded} />
            <OtherPeople {...loaded} />
            <HoldingPanel holding={loaded.holding} />
            <Reports reports={loaded.reports} />
            <Panel title={terms.timeline} aside={<span className="muted">{t.newestFirst}</span>}>
              <PersonTimeline person={loaded} />
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function FormerIdNrs({ idNr, reports }: Person): ReactNode {
  const former = reports.filter(
    (report) => report.idNr !== idNr && !report.erased && report.kind !== 'storno',
  );
  if (former.length === 0) return null;
  return (
    <Notice tone="info" title={t.corrected}>
      {former.map((report) => (
        <p key={report.id}>
          <SubjectLink type="report" id={report.id} /> {t.carried(report.idNr)}
        </p>
      ))}
    </Notice>
  );
}

/** Not printed, since an Auskunft is about one person. */
function OtherPeople({ reportsOfOthers }: Person): ReactNode {
  if (reportsOfOthers.length === 0) return null;
  return (
    <div className="screen-only">
      <Notice tone="info" title={t.others}>
        {reportsOfOthers.map((id) => (
          <Link key={id} to={`/people/${id}`}>
            {t.onTo(id)}
          </Link>
        ))}
      </Notice>
    </div>
  );
}

/** While a change is on its way, sending the old account again could undo it. */
function ReportAgain({ holding: { status, report, pending } }: { holding: Holding }): ReactNode {
  const mayResend = useMay()('resendReports');
  if (!mayResend || pending || !report?.actions.includes('resend')) return null;
  const about = [fullName(report), report.iban ? iban(report.iban) : report.reason].join(' · ');
  return (
    <div className="actions">
      <DialogButton
        className={status === 'uncertain' ? 'primary' : undefined}
        dialog={<ResendDialog target={{ selection: { ids: [report.id] }, count: 1, about }} />}
      >
        {report.iban ? t.again : t.leermeldungAgain}
      </DialogButton>
    </div>
  );
}

function HoldingPanel({ holding }: { holding: Holding }): ReactElement {
  const { status, statement, report, pending } = holding;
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
        <ReportAgain holding={holding} />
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
