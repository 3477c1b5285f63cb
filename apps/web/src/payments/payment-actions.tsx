import { useState, type ReactElement } from 'react';
import { useNavigate } from 'react-router';
import { call } from '../api/client.js';
import type { Migration, PaymentFileDetail } from '../api/contract.js';
import { conversionTerms, CustomerField } from '../conversions/conversion-terms.js';
import { number } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import { useMay } from '../session/session.js';
import { DialogButton, FormDialog } from '../ui/dialog.js';
import { Field, Select, textOf } from '../ui/fields.js';
import { FileDrop } from '../upload/file-drop.js';
import { choiceOf, TableChoiceFields } from '../upload/table-choice.js';
import { mandateRoles, targets } from './payment-terms.js';

const t = texts({
  convert: ['Konten auf IBAN umstellen', 'Convert its accounts'],
  convertMeans: [
    'Für die deutschen Konten dieser Datei entsteht eine Umstellung mit IBANRUECK. Die Datei selbst bleibt, wie sie ist.',
    "This file's German accounts get a conversion with an IBANRUECK. The file itself stays as it is.",
  ],
  started: ['Die Umstellung ist gestartet.', 'The conversion has been started.'],
  migrate: ['In anderes Format übertragen', 'Migrate to another format'],
  migrateVerb: ['Übertragen', 'Migrate'],
  migrateMeans: [
    'Es entstehen Dateien zum Herunterladen; ausgeführt wird nichts. Zahlungen, die sich nicht sicher und ungekürzt übertragen lassen, werden aufgelistet.',
    'You get files to download; nothing is executed. Payments that cannot be migrated with certainty and uncut are listed.',
  ],
  target: ['Zielformat', 'Format'],
  executionDate: ['Ausführungstag (optional)', 'Execution date (optional)'],
  ownerName: ['Name des Auftraggebers (optional)', "Originator's name (optional)"],
  ownerNameMeans: ['Für Zahlungen ohne die Spalte OwnrNm.', 'For payments without the column OwnrNm.'],
  creditorId: ['Gläubiger-Identifikationsnummer', 'Creditor ID'],
  debits: [
    'Für Lastschriften, zusammen mit einer Tabelle der Mandate.',
    'For debits, together with a table of mandates.',
  ],
  mandates: ['Tabelle der Mandate als CSV oder Excel', 'The table of mandates, as CSV or Excel'],
  stored: (name: string) => [`Bisherige Tabelle der Mandate: ${name}`, `Present table of mandates: ${name}`],
  migrated: (done: number, all: number) => [
    `${number(done)} von ${number(all)} Zahlungen übertragen.`,
    `${number(done)} of ${number(all)} payments migrated.`,
  ],
});

interface Props {
  readonly file: PaymentFileDetail;
}

export function PaymentActions({ file }: Props): ReactElement {
  const may = useMay();
  return (
    <>
      {file.actions.includes('convert') && may('convertPaymentFile') && (
        <DialogButton dialog={<ConvertDialog file={file} />}>{t.convert}</DialogButton>
      )}
      {file.actions.includes('migrate') && may('migratePaymentFile') && (
        <DialogButton className="primary" dialog={<MigrateDialog file={file} />}>
          {t.migrate}
        </DialogButton>
      )}
    </>
  );
}

function ConvertDialog({ file: { id } }: Props): ReactElement {
  const navigate = useNavigate();
  async function convert(form: FormData): Promise<string> {
    const body = { customer: textOf(form, 'customer').trim() || undefined };
    await navigate(`/conversions/${(await call('convertPaymentFile', { params: { id }, body })).id}`);
    return t.started;
  }
  return (
    <FormDialog title={t.convert} verb={conversionTerms.convert} action={convert}>
      <p>{t.convertMeans}</p>
      <CustomerField />
    </FormDialog>
  );
}

function MigrateDialog({ file }: Props): ReactElement {
  const params = { id: file.id };
  const [to, setTo] = useState<Migration['to']>('sepa');
  const [mandates, setMandates] = useState<File>();
  const asksMandates = file.hasDebits && to !== 'dtaus';

  async function migrate(form: FormData): Promise<string> {
    if (asksMandates && mandates)
      await call('uploadMandates', { params, query: { fileName: mandates.name }, body: mandates });
    const given = (name: string): string | undefined => textOf(form, name).trim() || undefined;
    const body = {
      to,
      creditorId: given('creditorId'),
      executionDate: given('executionDate'),
      mandates: choiceOf(form, mandateRoles),
      ownerName: given('ownerName'),
    };
    const { input, output } = await call('migratePaymentFile', { params, body });
    return t.migrated(output.count, input.count);
  }

  return (
    <FormDialog title={t.migrate} verb={t.migrateVerb} action={migrate}>
      <p>{t.migrateMeans}</p>
      <div className="pair">
        <Select
          label={t.target}
          options={targets}
          value={to}
          onChange={({ target }) => setTo(target.value as Migration['to'])}
        />
        <Field label={t.executionDate} name="executionDate" type="date" max="9999-12-31" />
      </div>
      {file.format === 'supa-payments' && (
        <Field label={t.ownerName} hint={t.ownerNameMeans} name="ownerName" maxLength={70} />
      )}
      {asksMandates && (
        <>
          <Field label={t.creditorId} hint={t.debits} name="creditorId" className="digits" maxLength={35} />
          <FileDrop
            file={mandates}
            hint={file.mandates ? t.stored(file.mandates.name) : t.mandates}
            onFile={setMandates}
          />
          <TableChoiceFields roles={mandateRoles} />
        </>
      )}
    </FormDialog>
  );
}
