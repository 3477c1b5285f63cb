import type { ReactElement } from 'react';
import type { Attention } from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { CaseButton } from '../cases/case-dialog.js';
import { caseColumn, useCaseFilters } from '../cases/case-list.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { useFilterValues, type Filter } from '../list/filters.js';
import { List } from '../list/list.js';
import { Content, NameLink } from '../reports/report-cells.js';
import { ReportBadge, reportStates } from '../reports/report-state.js';
import { useReporters } from '../session/reporters.js';
import { useMay } from '../session/session.js';
import { Clipped, Explained, Masked, Time, TwoLines } from '../ui/values.js';
import { causeOptions } from './cause-options.js';
import { ReportActions } from './report-actions.js';
import { useReportBulk } from './report-bulk.js';
import { queues, ReviewFrame } from './review-frame.js';
import type { Target } from './settle-dialogs.js';

const t = texts({
  check: ['Prüfung', 'Check'],
  data: ['IBAN und IdNr', 'IBAN and IdNr'],
  none: ['Keine Meldung wartet auf Sie', 'No report is waiting for you'],
  whence: [
    'Hier erscheinen Meldungen, die unsere Prüfung nicht bestehen oder die das BZSt ablehnt.',
    'Reports appear here if they fail our checks or the BZSt rejects them.',
  ],
});

export function QueuePage(): ReactElement {
  const may = useMay();
  const reporters = useReporters();
  const { data: attention } = useApi('getAttention', {});
  const { invalid, rejected } = reportStates;
  const cases = useCaseFilters('report');
  const filters = [
    cases.view,
    cases.assignee,
    { key: 'state', label: terms.state, control: { invalid, rejected } },
    { key: 'returnCode', label: terms.returnCode, control: causeOptions(attention?.rejectedBy) },
    { key: 'fault', label: t.check, control: causeOptions(attention?.invalidBy) },
    reporters.filter,
    { key: 'importId', label: terms.import },
    { key: 'deliveryId', label: terms.delivery },
    cases.sort,
  ] as const satisfies Filter[];
  const values = useFilterValues(filters.filter((filter) => filter !== cases.sort));
  const bulk = useReportBulk(attention && wholeOf(values, attention), (chosen) => (
    <CaseButton type="report" items={chosen} />
  ));
  return (
    <ReviewFrame title={queues.reports}>
      <List
        name={terms.review}
        route="listReviewReports"
        exportRoute="exportReviewReports"
        filters={filters}
        bulk={bulk}
        empty={{ icon: 'good', title: t.none, children: t.whence }}
        columns={[
          {
            head: terms.name,
            kind: 'tight',
            cell: (report) => (
              <TwoLines below={<Clipped text={report.kdOrdBegriff} />}>
                <NameLink report={report} to={`/reports/${report.id}`} />
              </TwoLines>
            ),
          },
          {
            head: t.data,
            kind: 'tight',
            minor: true,
            cell: (report) => (
              <TwoLines below={<Masked value={report.idNr} />}>
                <Content report={report} />
              </TwoLines>
            ),
          },
          {
            head: terms.causeAndStep,
            cell: ({ explanation }) => <Explained by={explanation} />,
          },
          {
            head: terms.state,
            kind: 'tight',
            cell: ({ state, answeredAt, importedAt }) => (
              <TwoLines below={<Time at={answeredAt ?? importedAt} />}>
                <ReportBadge state={state} />
              </TwoLines>
            ),
          },
          caseColumn(),
          may('correctReports') && {
            head: terms.actions,
            kind: 'controls',
            cell: (report) => <ReportActions reports={[report]} inRow />,
          },
        ]}
      />
    </ReviewFrame>
  );
}

/** All that the filter finds. Only where it is one state or one cause do we know how many that are. */
function wholeOf(values: Record<string, string>, attention: Attention): Target | undefined {
  const { returnCode, fault, state = returnCode ? 'rejected' : fault && 'invalid', ...others } = values;
  if (Object.keys(others).length > 0 || (state !== 'invalid' && state !== 'rejected')) return undefined;
  const [code, causes] =
    state === 'invalid' ? [fault, attention.invalidBy] : [returnCode, attention.rejectedBy];
  const count = code ? causes.find((cause) => cause.code === code)?.count : attention[state];
  return count === undefined ? undefined : { selection: { state, returnCode, fault }, count };
}
