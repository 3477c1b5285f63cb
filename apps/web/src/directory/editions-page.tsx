import type { ReactElement } from 'react';
import { ApiError, call, type Ask, type Transfer } from '../api/client.js';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { List } from '../list/list.js';
import { useMay } from '../session/session.js';
import { DialogButton } from '../ui/dialog.js';
import { Checkbox, Field, textOf } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { Page } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { FileName, Time } from '../ui/values.js';
import { UploadDialog } from '../upload/upload-dialog.js';
import { EditionBadge, editionTerms, scopes, validityOf } from './edition-terms.js';

const t = texts({
  lead: [
    'Die Ausgaben der Bankleitzahlendatei, nach denen umgestellt und geprüft wird.',
    "The editions of the Bundesbank's directory by which accounts are converted and checked.",
  ],
  upload: ['Ausgabe importieren', 'Import an edition'],
  formats: [
    'Die Bankleitzahlendatei der Bundesbank als Text, CSV, Excel oder XML',
    "The Bundesbank's directory as text, CSV, Excel or XML",
  ],
  from: ['Gültig ab (optional)', 'Valid from (optional)'],
  until: ['Gültig bis (optional)', 'Valid until (optional)'],
  means: [
    'Ab ihrem ersten Gültigkeitstag gilt die Ausgabe für alle Umstellungen und Prüfungen. Nennen weder Sie noch die Datei einen Zeitraum, wird er nach dem Quartalskalender der Bundesbank angenommen.',
    "From its first valid day on, the edition is used for all conversions and checks. If neither you nor the file give its dates, they are assumed from the Bundesbank's quarterly calendar.",
  ],
  smaller: [
    'Trotzdem importieren: Die Datei ist vollständig, auch wenn sie weniger Banken enthält.',
    'Import it anyway: the file is whole, although it holds fewer banks.',
  ],
  none: ['Noch keine Ausgabe importiert', 'No edition imported yet'],
  without: [
    'Bis dahin kennt ibanwerk nur Namen und BIC der Banken, aber weder Prüfzifferverfahren noch Nachfolge-Bankleitzahlen.',
    "Until then, ibanwerk knows the banks' names and BICs, but neither their check-digit methods nor their successors.",
  ],
});

async function send(file: File, form: FormData, transfer: Transfer): Promise<string> {
  const query: Ask<'importEdition'>['query'] = {
    fileName: file.name,
    validFrom: textOf(form, 'validFrom'),
    validUntil: textOf(form, 'validUntil'),
    allowSmaller: form.has('allowSmaller') ? 'true' : undefined,
  };
  const { id, known } = await call('importEdition', { query, body: file }, transfer);
  return known ? `/directory/${id}?known` : `/directory/${id}`;
}

function fields(error: Error | null): ReactElement {
  const smaller =
    error instanceof ApiError && error.problems.some(({ code }) => code === 'smaller-directory');
  return (
    <>
      <div className="pair">
        <Field label={t.from} name="validFrom" type="date" max="9999-12-31" />
        <Field label={t.until} name="validUntil" type="date" max="9999-12-31" />
      </div>
      <p className="muted">{t.means}</p>
      {smaller && <Checkbox label={t.smaller} name="allowSmaller" />}
    </>
  );
}

export function EditionsPage(): ReactElement {
  const may = useMay();
  const dialog = (
    <UploadDialog title={t.upload} verb={t.upload} hint={t.formats} send={send} fields={fields} />
  );
  return (
    <Page
      title={terms.directory}
      lead={t.lead}
      actions={
        may('importEdition') && (
          <DialogButton className="primary" dialog={dialog}>
            <Icon name="upload" /> {t.upload}
          </DialogButton>
        )
      }
    >
      <List
        name={terms.directory}
        route="listEditions"
        exportRoute="exportEditions"
        empty={{ icon: 'bank', title: t.none, children: t.without }}
        columns={[
          { head: editionTerms.edition, cell: ({ id }) => <SubjectLink type="edition" id={id} /> },
          { head: terms.file, cell: ({ name }) => <FileName name={name} /> },
          { head: terms.state, cell: ({ state }) => <EditionBadge state={state} /> },
          { head: editionTerms.validity, cell: validityOf },
          { head: editionTerms.scope, cell: ({ knowledge }) => scopes[knowledge] },
          { head: 'BLZ', kind: 'figure', cell: ({ banks }) => number(banks) },
          { head: editionTerms.imported, minor: true, cell: ({ importedAt }) => <Time at={importedAt} /> },
        ]}
      />
    </Page>
  );
}
