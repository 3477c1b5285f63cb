import type { ReactElement } from 'react';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { periodFilters } from '../list/filters.js';
import { List } from '../list/list.js';
import { useMay } from '../session/session.js';
import { DialogButton } from '../ui/dialog.js';
import { Icon } from '../ui/icon.js';
import { Page } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { FileName, Some, Time } from '../ui/values.js';
import { ConversionBadge, conversionStates, conversionTerms } from './conversion-terms.js';
import { ConvertDialog } from './convert-dialog.js';

const t = texts({
  lead: [
    'Aus Bankleitzahl und Kontonummer werden IBAN und BIC.',
    'BLZ and account number become IBAN and BIC.',
  ],
  conversion: ['Umstellung', 'Conversion'],
  none: ['Noch keine Umstellungen', 'No conversions yet'],
  whence: [
    'Dateien kommen per Upload oder über die Eingangsordner der Kunden.',
    "Files arrive by upload or through the customers' inbox folders.",
  ],
});

export function ConversionsPage(): ReactElement {
  const may = useMay();
  return (
    <Page
      title={terms.conversions}
      lead={t.lead}
      actions={
        may('uploadConversion') && (
          <DialogButton className="primary" dialog={<ConvertDialog />}>
            <Icon name="upload" /> {conversionTerms.upload}
          </DialogButton>
        )
      }
    >
      <List
        name={terms.conversions}
        route="listConversions"
        exportRoute="exportConversions"
        busy={({ state }) => state === 'received'}
        empty={{ icon: 'convert', title: t.none, children: t.whence }}
        filters={[
          { key: 'state', label: terms.state, control: conversionStates },
          ...periodFilters(),
          { key: 'customer', label: conversionTerms.customer },
        ]}
        columns={[
          { head: t.conversion, cell: ({ id }) => <SubjectLink type="conversion" id={id} /> },
          { head: terms.file, cell: ({ fileName }) => <FileName name={fileName} /> },
          { head: conversionTerms.customer, minor: true, cell: ({ customer }) => customer },
          { head: terms.state, cell: ({ state }) => <ConversionBadge state={state} /> },
          { head: conversionTerms.records, kind: 'figure', cell: ({ records }) => <Some count={records} /> },
          {
            head: conversionTerms.review,
            kind: 'figure',
            cell: ({ doubtful }) => <Some count={doubtful} tone="warn" />,
          },
          {
            head: conversionTerms.refused,
            kind: 'figure',
            cell: ({ refused }) => <Some count={refused} tone="bad" />,
          },
          { head: terms.received, cell: ({ receivedAt }) => <Time at={receivedAt} /> },
        ]}
      />
    </Page>
  );
}
