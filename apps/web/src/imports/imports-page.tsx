import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { ORIGIN_NAMES, type ReportImport } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { labels, texts } from '../i18n/texts.js';
import { periodFilters } from '../list/filters.js';
import { List } from '../list/list.js';
import { reportStates } from '../reports/report-state.js';
import { useReporters } from '../session/reporters.js';
import { Page } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Clipped, Some, Time } from '../ui/values.js';
import { ImportButton, importTerms } from './import-button.js';

const t = texts({
  origin: ['Herkunft', 'Origin'],
  valid: ['Gültig', 'Valid'],
  none: ['Noch keine Importe', 'No imports yet'],
  whence: [
    'Hier steht jede Datei und jeder API-Aufruf mit Meldungen, ebenso jede Korrektur und jedes Storno.',
    'Each file and API call with reports is listed here, and so is each correction and Storno.',
  ],
});

const origins = labels<ReportImport['origin']>(ORIGIN_NAMES);

export function ImportsPage(): ReactElement {
  const reporters = useReporters();
  return (
    <Page
      title={terms.imports}
      actions={
        <>
          <Link className="button" to="/imports/stock">
            {importTerms.stock}
          </Link>
          <ImportButton />
        </>
      }
    >
      <List
        name={terms.imports}
        route="listImports"
        exportRoute="exportImports"
        empty={{ icon: 'upload', title: t.none, children: t.whence }}
        filters={[{ key: 'origin', label: t.origin, control: origins }, reporters.filter, ...periodFilters()]}
        columns={[
          { head: terms.import, cell: ({ id }) => <SubjectLink type="import" id={id} /> },
          {
            head: t.origin,
            cell: ({ origin, fileName }) => <Clipped text={fileName ?? origins[origin]} />,
          },
          reporters.column,
          { head: t.valid, kind: 'figure', cell: ({ ready }) => <Some count={ready} /> },
          {
            head: reportStates.invalid,
            kind: 'figure',
            cell: ({ invalid }) => <Some count={invalid} tone="warn" />,
          },
          {
            head: importTerms.unchanged,
            kind: 'figure',
            cell: ({ unchanged }) => <Some count={unchanged} />,
          },
          { head: importTerms.known, kind: 'figure', cell: ({ known }) => <Some count={known} /> },
          { head: terms.received, cell: ({ importedAt }) => <Time at={importedAt} /> },
          { head: terms.by, cell: ({ importedBy }) => importedBy },
        ]}
      />
    </Page>
  );
}
