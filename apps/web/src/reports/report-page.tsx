import type { ReactElement } from 'react';
import { Link } from 'react-router';
import type { Answer } from '../api/client.js';
import type { ManualStep, ReportDetail } from '../api/contract.js';
import { AUDITED, useApi } from '../api/queries.js';
import { AuditLink } from '../audit/audit-link.js';
import { CasePanel } from '../cases/case-panel.js';
import { nameCause } from '../deliveries/delivery-state.js';
import { writtenDay, date } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { fullName } from '../people/name.js';
import { ReportActions } from '../review/report-actions.js';
import { useReporters } from '../session/reporters.js';
import { Icon } from '../ui/icon.js';
import { Loaded } from '../ui/loaded.js';
import { Notice } from '../ui/notice.js';
import { Facts, Page, Panel } from '../ui/page.js';
import { ProblemTable } from '../ui/problem-table.js';
import { SubjectLink } from '../ui/subject-link.js';
import { useIdParam } from '../ui/use-id-param.js';
import { Cause, Iban, Time } from '../ui/values.js';
import { StepDetails, StepLink, isManual, nameAuthors, origins, stepTitle } from './manual-step.js';
import { ReportBadge, reportKinds, reportStates } from './report-state.js';

const t = texts({
  history: ['Verlauf der Person', "The person's history"],
  data: ['Gemeldete Daten', 'What is reported'],
  course: ['Bearbeitung', 'Processing'],
  leermeldung: ['Leermeldungsgrund', 'Leermeldungsgrund'],
  cancels: ['Storniert MeldUUID', 'Cancels MeldUUID'],
  created: ['Erstellungszeitpunkt', 'Erstellungszeitpunkt'],
  origin: ['Herkunft', 'Origin'],
  earlierAuthors: ['Zuvor erfasst von', 'Entered before by'],
  former: ['Frühere Lieferung', 'Former delivery'],
  withdrawn: ['zurückgezogen', 'withdrawn'],
  failed: ['gescheitert', 'failed'],
  answered: ['Beantwortet', 'Answered'],
  correction: ['Ersetzt durch', 'Replaced by'],
  storno: ['Storno', 'Storno'],
});

export function ReportPage(): ReactElement {
  const id = useIdParam();
  const query = useApi('getReport', { params: { id } }, AUDITED);
  const report = query.data;
  return (
    <Page
      title={terms.reportNo(id)}
      parent={['/reports', terms.reports]}
      badge={report && <ReportBadge state={report.state} />}
      actions={
        report && (
          <>
            <AuditLink type="report" id={id} />
            <Link className="button" to={`/people/${id}`}>
              <Icon name="person" /> {t.history}
            </Link>
            <ReportActions reports={[report]} />
          </>
        )
      }
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            <Verdict report={loaded} />
            {loaded.step && <StepPanel step={loaded.step} />}
            <div className="pair">
              <Data report={loaded} />
              <Course report={loaded} />
            </div>
            <CasePanel type="report" id={id} />
            <ProblemTable problems={loaded.problems.map((problem) => ({ ...problem, line: null }))} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Verdict({ report: { state, explanation } }: { report: ReportDetail }): ReactElement | null {
  if (!explanation || (state !== 'invalid' && state !== 'rejected')) return null;
  return (
    <Notice tone="warn" title={say(explanation.cause)}>
      {say(explanation.nextStep)}
    </Notice>
  );
}

function StepPanel({ step }: { step: ManualStep }): ReactElement {
  const by = `${nameAuthors([step.author])} · ${date(step.at, 'minute')}`;
  return (
    <Panel title={stepTitle(step)} aside={<span className="muted">{by}</span>}>
      <StepDetails step={step} />
    </Panel>
  );
}

function Data({ report }: { report: ReportDetail }): ReactElement {
  return (
    <Panel title={t.data}>
      <Facts
        facts={[
          [terms.kind, reportKinds[report.kind]],
          [terms.name, fullName(report)],
          [terms.birthDate, report.birthDate && writtenDay(report.birthDate)],
          ['IdNr', report.idNr && <code>{report.idNr}</code>],
          ['IBAN', report.iban && <Iban value={report.iban} />],
          ['BIC', report.bic && <code>{report.bic}</code>],
          [t.leermeldung, report.reason],
          [t.cancels, report.refUuid && <code>{report.refUuid}</code>],
          [terms.reference, report.kdOrdBegriff],
          [t.created, <Time at={report.createdAt} style="second" />],
          ['MeldUUID', <code>{report.uuid}</code>],
        ]}
      />
    </Panel>
  );
}

function Origin({ report: { step, origin, importId, line } }: { report: ReportDetail }): ReactElement {
  if (step) return <StepLink step={step} />;
  if (isManual(origin)) return <>{origins[origin]}</>;
  return (
    <>
      <SubjectLink type="import" id={importId} />
      {line !== null && `, ${terms.line} ${line}`}
    </>
  );
}

function FormerDelivery({
  id,
  withdrawn,
  at,
  by,
  cause,
  reason,
}: Answer<'getReport'>['formerDeliveries'][number]): ReactElement {
  const ending = [withdrawn ? t.withdrawn : t.failed, at && date(at, 'minute'), by && nameAuthors([by])];
  return (
    <>
      <SubjectLink type="delivery" id={id} />, {ending.filter(Boolean).join(' · ')}
      <p>{reason === null ? nameCause(cause) : `${terms.reason}: ${reason}`}</p>
    </>
  );
}

function Course({ report }: { report: Answer<'getReport'> }): ReactElement {
  const { state, step, deliveryId, answeredAt, explanation, settledAt, settledBy, successorId } = report;
  const { nameOf } = useReporters();
  return (
    <Panel title={t.course}>
      <Facts
        facts={[
          [terms.reporter, nameOf(report.reporterId)],
          [terms.received, `${date(report.importedAt, 'minute')} · ${nameAuthors([report.importedBy])}`],
          [t.origin, <Origin report={report} />],
          [t.earlierAuthors, step && nameAuthors(step.earlierAuthors)],
          ...report.formerDeliveries.map((former) => [t.former, <FormerDelivery {...former} />] as const),
          [terms.delivery, deliveryId && <SubjectLink type="delivery" id={deliveryId} />],
          [t.answered, answeredAt && <Time at={answeredAt} />],
          [
            report.returnCode ? terms.returnCode : terms.cause,
            explanation && state !== 'invalid' && <Cause of={explanation} />,
          ],
          [
            reportStates[state],
            settledAt && [date(settledAt, 'minute'), settledBy].filter(Boolean).join(' · '),
          ],
          [
            state === 'replaced' ? t.correction : t.storno,
            successorId && <SubjectLink type="report" id={successorId} />,
          ],
          [terms.reason, report.note !== step?.reason && report.note],
        ]}
      />
    </Panel>
  );
}
