import type { ReactElement } from 'react';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { periodFilters } from '../list/filters.js';
import { List } from '../list/list.js';
import { ImportButton } from '../imports/import-button.js';
import { useReportBulk } from '../review/report-bulk.js';
import { useReporters } from '../session/reporters.js';
import { Page } from '../ui/page.js';
import { Clipped, Masked, Time, TwoLines } from '../ui/values.js';
import { isManual, origins } from './manual-step.js';
import { Content, NameLink } from './report-cells.js';
import { ReportBadge, reportKinds, reportStates } from './report-state.js';

const t = texts({
  no: ['Nr.', 'No.'],
  former: ['Frühere Lieferung', 'Former delivery'],
  imported: ['Importiert', 'Imported'],
  none: ['Noch keine Meldungen', 'No reports yet'],
  whence: [
    'Meldungen kommen per Import, über den Eingangsordner oder über die API.',
    'Reports arrive by import, through the inbox folder or by the API.',
  ],
});

export function ReportsPage(): ReactElement {
  const reporters = useReporters();
  const bulk = useReportBulk();
  return (
    <Page title={terms.reports} actions={<ImportButton />}>
      <List
        name={terms.reports}
        route="listReports"
        exportRoute="exportReports"
        bulk={bulk}
        empty={{ icon: 'file', title: t.none, children: t.whence }}
        filters={[
          { key: 'state', label: terms.state, control: reportStates },
          { key: 'kind', label: terms.kind, control: reportKinds },
          reporters.filter,
          ...periodFilters(),
          { key: 'importId', label: terms.import },
          { key: 'deliveryId', label: terms.delivery },
          { key: 'formerDeliveryId', label: t.former },
          { key: 'returnCode', label: terms.returnCode },
          { key: 'fault', label: terms.cause },
        ]}
        columns={[
          { head: t.no, kind: 'figure', cell: ({ id }) => <span className="muted">{id}</span> },
          { head: terms.name, cell: (report) => <NameLink report={report} to={`/reports/${report.id}`} /> },
          { head: 'IdNr', cell: ({ idNr }) => <Masked value={idNr} /> },
          { head: 'IBAN', cell: (report) => <Content report={report} /> },
          {
            head: terms.reference,
            minor: true,
            cell: ({ kdOrdBegriff }) => <Clipped text={kdOrdBegriff} />,
          },
          reporters.column,
          {
            head: terms.state,
            cell: ({ state, returnCode, explanation }) => (
              <span className="number" title={explanation ? say(explanation.cause) : undefined}>
                <ReportBadge state={state} /> {returnCode && <code className="tag">{returnCode}</code>}
              </span>
            ),
          },
          {
            head: t.imported,
            cell: ({ importedAt, origin }) =>
              isManual(origin) ? (
                <TwoLines below={origins[origin]}>
                  <Time at={importedAt} />
                </TwoLines>
              ) : (
                <Time at={importedAt} />
              ),
          },
        ]}
      />
    </Page>
  );
}
