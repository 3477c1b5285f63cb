import type { ReactElement } from 'react';
import { call, type Transfer } from '../api/client.js';
import { texts } from '../i18n/texts.js';
import { Checkbox, textOf } from '../ui/fields.js';
import { choiceOf, TableChoiceFields } from '../upload/table-choice.js';
import { UploadDialog } from '../upload/upload-dialog.js';
import { conversionTerms, CustomerField, listRoles } from './conversion-terms.js';

const t = texts({
  formats: [
    'IBANHIN, eine Kontenliste als CSV oder Excel, oder eine Zahlungsdatei wie DTAUS',
    'IBANHIN, a list of accounts as CSV or Excel, or a payment file such as DTAUS',
  ],
  changedOnly: ['Nur Änderungen zurückgeben', 'Return changes only'],
  changedOnlyHint: [
    'Die Antwort enthält nur die Zeilen, deren IBAN oder BIC sich ändert oder fehlerhaft ist.',
    'The answer holds only the rows whose IBAN or BIC changes or fails.',
  ],
});

async function send(file: File, form: FormData, transfer: Transfer): Promise<string> {
  const query = {
    fileName: file.name,
    customer: textOf(form, 'customer').trim(),
    changedOnly: form.has('changedOnly') ? ('true' as const) : undefined,
    ...choiceOf(form, listRoles),
  };
  return `/conversions/${(await call('uploadConversion', { query, body: file }, transfer)).id}`;
}

/** `choosing` is for a file that was refused for want of a choice of sheet or columns. */
export function ConvertDialog({
  customer,
  choosing,
}: {
  customer?: string | null;
  choosing?: boolean;
}): ReactElement {
  return (
    <UploadDialog
      title={conversionTerms.upload}
      verb={conversionTerms.convert}
      hint={t.formats}
      send={send}
      fields={() => (
        <>
          <CustomerField customer={customer} />
          <Checkbox label={t.changedOnly} hint={t.changedOnlyHint} name="changedOnly" />
          <TableChoiceFields roles={listRoles} open={choosing} />
        </>
      )}
    />
  );
}
