import type { ReactElement, ReactNode } from 'react';
import { call, type Transfer } from '../api/client.js';
import type { ConversionDetail } from '../api/contract.js';
import { date, number } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { useMay } from '../session/session.js';
import { DialogButton, FormDialog } from '../ui/dialog.js';
import { Panel } from '../ui/page.js';
import { Some } from '../ui/values.js';
import { UploadDialog } from '../upload/upload-dialog.js';
import { conversionTerms } from './conversion-terms.js';

const t = texts({
  title: ['Anfragen an andere Banken', 'Requests to other banks'],
  deadline: (day: string) => [`Frist: ${day}`, `Deadline: ${day}`],
  open: ['Offen', 'Open'],
  reply: ['Antwort hochladen', 'Upload a reply'],
  replyHint: [
    'Die Datei IBANRUECK, die eine Bank zurückgeschickt hat',
    'The IBANRUECK file that a bank has sent back',
  ],
  unchanged: ['Keine Änderung', 'Nothing changed'],
  unchangedMeans: (blz: string) => [
    `Die Bank ${blz} hat mitgeteilt, dass sich nichts geändert hat. Die bei ihr angefragten IBAN gehen mit Code 00 an den Kunden. Datensätze, die ohne IBAN angefragt wurden, bleiben offen.`,
    `Bank ${blz} has said that nothing changed. The IBANs that it was asked about go to the customer with code 00. Records that were asked without an IBAN stay open.`,
  ],
  recorded: ['Die Mitteilung ist vermerkt.', 'The reply is recorded.'],
  word: ['Mitteilung der Bank', "The bank's word"],
  close: ['Nicht länger warten', 'Stop waiting'],
  closeMeans: [
    'Alle offenen Datensätze erhalten den Code 40, und IBANRFREMD wird jetzt erstellt. Spätere Antworten werden nicht mehr berücksichtigt.',
    'All open records get code 40, and IBANRFREMD is written now. Later replies are no longer used.',
  ],
  closed: ['Die Umstellung wird abgeschlossen.', 'The conversion is being closed.'],
});

export function ForwardingPanel({
  conversion: { id, forwarding, actions },
}: {
  conversion: ConversionDetail;
}): ReactElement | null {
  const may = useMay();
  if (!forwarding) return null;

  async function reply(file: File, _: FormData, transfer: Transfer): Promise<string> {
    await call(
      'uploadConversionReply',
      { params: { id }, query: { fileName: file.name }, body: file },
      transfer,
    );
    return `/conversions/${id}`;
  }
  const close = (): Promise<string> => call('closeConversion', { params: { id } }).then(() => t.closed);
  const closeDialog = (
    <FormDialog title={`${t.close}?`} verb={t.close} danger action={close}>
      <p>{t.closeMeans}</p>
    </FormDialog>
  );

  function unchanged({ blz, open, unchanged }: NonNullable<typeof forwarding>['banks'][number]): ReactNode {
    if (unchanged) return t.unchanged;
    if (open === 0 || !actions.includes('reply') || !may('recordUnchanged')) return null;
    const action = (): Promise<string> =>
      call('recordUnchanged', { params: { id }, body: { blz } }).then(() => t.recorded);
    const dialog = (
      <FormDialog title={`${t.unchanged}?`} verb={t.unchanged} action={action}>
        <p>{t.unchangedMeans(blz)}</p>
      </FormDialog>
    );
    return (
      <DialogButton className="small" dialog={dialog}>
        {t.unchanged}
      </DialogButton>
    );
  }

  return (
    <Panel
      title={t.title}
      aside={
        <div className="actions">
          <span className="muted">{t.deadline(date(forwarding.deadline, 'minute'))}</span>
          {actions.includes('reply') && may('uploadConversionReply') && (
            <DialogButton
              className="small"
              dialog={<UploadDialog title={t.reply} verb={t.reply} hint={t.replyHint} send={reply} />}
            >
              {t.reply}
            </DialogButton>
          )}
          {actions.includes('close') && may('closeConversion') && (
            <DialogButton className="small" dialog={closeDialog}>
              {t.close}
            </DialogButton>
          )}
        </div>
      }
    >
      <Table
        name={t.title}
        rows={forwarding.banks}
        columns={[
          { head: 'BLZ', cell: ({ blz }) => <code>{blz}</code> },
          { head: conversionTerms.records, kind: 'figure', cell: ({ records }) => number(records) },
          { head: t.open, kind: 'figure', cell: ({ open }) => <Some count={open} tone="info" /> },
          { head: t.word, cell: unchanged },
        ]}
      />
    </Panel>
  );
}
