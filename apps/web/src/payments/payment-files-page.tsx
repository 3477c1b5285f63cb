import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { call, type Transfer } from '../api/client.js';
import { describeFormat } from '../api/contract.js';
import { amount, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { periodFilters } from '../list/filters.js';
import { List } from '../list/list.js';
import { useMay } from '../session/session.js';
import { DialogButton } from '../ui/dialog.js';
import { Icon } from '../ui/icon.js';
import { Page } from '../ui/page.js';
import { FileName, Some, Time } from '../ui/values.js';
import { UploadDialog } from '../upload/upload-dialog.js';
import { paymentTerms } from './payment-terms.js';

const t = texts({
  lead: [
    'Dateien erkennen, prüfen und in ein anderes Format übertragen.',
    'Recognise and check files, and rewrite them in another format.',
  ],
  upload: ['Datei untersuchen', 'Inspect a file'],
  inspect: ['Untersuchen', 'Inspect'],
  formats: [
    'DTAUS, DTI, DTAZV, SUPA, F13z, CFONB, pain oder camt (auch mehrere als ZIP)',
    'DTAUS, DTI, DTAZV, SUPA, F13z, CFONB, pain or camt (also several in a zip)',
  ],
  none: ['Noch keine Zahlungsdateien', 'No payment files yet'],
  how: [
    'Das Format wird am Inhalt erkannt. Es wird keine Zahlung ausgeführt.',
    'The format is recognised by content. No payment is executed.',
  ],
});

async function send(file: File, _: FormData, transfer: Transfer): Promise<string> {
  return `/payments/${(await call('inspectPaymentFile', { query: { fileName: file.name }, body: file }, transfer)).id}`;
}

export function PaymentFilesPage(): ReactElement {
  const may = useMay();
  return (
    <Page
      title={terms.payments}
      lead={t.lead}
      actions={
        may('inspectPaymentFile') && (
          <DialogButton
            className="primary"
            dialog={<UploadDialog title={t.upload} verb={t.inspect} hint={t.formats} send={send} />}
          >
            <Icon name="upload" /> {t.upload}
          </DialogButton>
        )
      }
    >
      <List
        name={terms.payments}
        route="listPaymentFiles"
        exportRoute="exportPaymentFiles"
        empty={{ icon: 'money', title: t.none, children: t.how }}
        filters={periodFilters()}
        columns={[
          {
            head: terms.file,
            cell: ({ id, fileName }) => (
              <Link to={`/payments/${id}`}>
                <FileName name={fileName} />
              </Link>
            ),
          },
          { head: paymentTerms.format, cell: ({ title }) => say(describeFormat(title)) },
          { head: paymentTerms.payments, kind: 'figure', cell: ({ count }) => number(count) },
          { head: paymentTerms.controlTotal, kind: 'figure', cell: ({ total }) => amount(total) },
          {
            head: paymentTerms.errors,
            kind: 'figure',
            cell: ({ errors }) => <Some count={errors} tone="bad" />,
          },
          {
            head: paymentTerms.warnings,
            kind: 'figure',
            cell: ({ warnings }) => <Some count={warnings} tone="warn" />,
          },
          { head: terms.received, cell: ({ uploadedAt }) => <Time at={uploadedAt} /> },
          { head: terms.by, minor: true, cell: ({ uploadedBy }) => uploadedBy },
        ]}
      />
    </Page>
  );
}
