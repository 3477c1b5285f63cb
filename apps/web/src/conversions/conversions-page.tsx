import type { ReactElement } from 'react';
import { call, type Transfer } from '../api/client.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { periodFilters } from '../list/filters.js';
import { List } from '../list/list.js';
import { useMay } from '../session/session.js';
import { DialogButton } from '../ui/dialog.js';
import { textOf } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { Page } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { FileName, Some, Time } from '../ui/values.js';
import { UploadDialog } from '../upload/upload-dialog.js';
import { ConversionBadge, conversionStates, conversionTerms, CustomerField } from './conversion-terms.js';

const t = texts({
  lead: [
    'Aus Bankleitzahl und Kontonummer werden IBAN und BIC.',
    'BLZ and account number become IBAN and BIC.',
  ],
  upload: ['Datei umstellen', 'Convert a file'],
  formats: [
    'IBANHIN, eine Kontenliste als CSV oder Excel, oder eine Zahlungsdatei wie DTAUS',
    'IBANHIN, a list of accounts as CSV or Excel, or a payment file such as DTAUS',
  ],
  conversion: ['Umstellung', 'Conversion'],
  none: ['Noch keine Umstellungen', 'No conversions yet'],
  whence: [
    'Dateien kommen per Upload oder über die Eingangsordner der Kunden.',
    "Files arrive by upload or through the customers' inbox folders.",
  ],
});

async function send(file: File, form: FormData, transfer: Transfer): Promise<string> {
  const query = { fileName: file.name, customer: textOf(form, 'customer').trim() };
  return `/conversions/${(await call('uploadConversion', { query, body: file }, transfer)).id}`;
}

export function ConversionsPage(): ReactElement {
  const may = useMay();
  const dialog = (
    <UploadDialog
      title={t.upload}
      verb={conversionTerms.convert}
      hint={t.formats}
      send={send}
      fields={() => <CustomerField />}
    />
  );
  return (
    <Page
      title={terms.conversions}
      lead={t.lead}
      actions={
        may('uploadConversion') && (
          <DialogButton className="primary" dialog={dialog}>
            <Icon name="upload" /> {t.upload}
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
