import { useState, type ReactElement } from 'react';
import { Link } from 'react-router';
import { call, type Ask } from '../api/client.js';
import type { ImportSummary } from '../api/contract.js';
import { NO_REFRESH } from '../api/queries.js';
import { counted, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { reportStates } from '../reports/report-state.js';
import { useSession } from '../session/session.js';
import { Checkbox, Select } from '../ui/fields.js';
import { Figures } from '../ui/figures.js';
import { Notice } from '../ui/notice.js';
import { Facts, Page, Panel } from '../ui/page.js';
import { ProblemTable } from '../ui/problem-table.js';
import { FileDrop } from '../upload/file-drop.js';
import { choiceOf, readingFacts, TableChoiceFields, type Choice } from '../upload/table-choice.js';
import { UploadProgress } from '../upload/upload-progress.js';
import { useUpload } from '../upload/use-upload.js';
import { importTerms } from './import-button.js';

const t = texts({
  lead: [
    'Die Datei wird zuerst nur geprüft. Gespeichert wird erst, wenn Sie den Import bestätigen.',
    'The file is only checked at first. Nothing is stored until you confirm the import.',
  ],
  noReporter: [
    'In den Einstellungen ist noch kein Melder eingerichtet.',
    'No Melder is set up in the settings yet.',
  ],
  whose: ['Für welchen Melder gilt die Datei?', 'Which Melder is the file for?'],
  choose: ['Bitte wählen', 'Please choose'],
  formats: [
    'CSV, Excel (xlsx) oder JSON Lines mit den Spalten IdNr, GebDt, Nachname, Vorname und IBAN',
    'CSV, Excel (xlsx) or JSON Lines with the columns IdNr, GebDt, Nachname, Vorname and IBAN',
  ],
  apply: ['Mit dieser Auswahl prüfen', 'Check with this choice'],
  stock: ['Die Datei ist ein Gesamtbestand', 'The file is a full export'],
  stockMeans: ['Wer darin fehlt, kommt auf eine Liste.', 'Whoever is missing from it is put on a list.'],
  droppedOut: (n: number) => [`Neu fehlende Personen: ${number(n)}`, `People newly missing: ${number(n)}`],
  held: [
    'Der Bestand ist leer oder stark geschrumpft. Er wird erst importiert, wenn er in der Prüfung bestätigt ist.',
    'The full export is empty or much smaller than the last one. It is imported only once a reviewer accepts it.',
  ],
  confirmStock: ['Gesamtbestand einliefern', 'Import the full export'],
  preview: ['Vorschau', 'Preview'],
  result: ['Ergebnis', 'Result'],
  rows: (n: number) => [counted(n, 'Zeile', 'Zeilen'), counted(n, 'row', 'rows')],
  ready: ['gehen an das BZSt', 'go to the BZSt'],
  invalid: ['kommen in die Prüfliste', 'go to the review queue'],
  unchanged: ['sind so schon gemeldet', 'are reported like this already'],
  known: ['werden übersprungen', 'are skipped'],
  afterRelease: [
    'Gültige Meldungen werden gesendet, sobald eine zweite Person die Lieferung freigibt.',
    'Valid reports are sent once a second person releases the delivery.',
  ],
  atOnce: [
    'Gültige Meldungen werden mit dem nächsten Lauf ohne weitere Rückfrage gesendet.',
    'Valid reports are sent with the next run, without another question.',
  ],
  nothingNew: ['Die Datei enthält nichts Neues.', 'The file holds nothing new.'],
  confirm: (n: number) => [
    `${counted(n, 'Meldung', 'Meldungen')} importieren`,
    `Import ${counted(n, 'report', 'reports')}`,
  ],
  done: ['Der Import ist gespeichert.', 'The import is stored.'],
  showReports: ['Meldungen anzeigen', 'Show the reports'],
  showInvalid: ['Ungültige bearbeiten', 'Review the invalid ones'],
});

const reportRoles = texts({
  idNr: ['IdNr', 'IdNr'],
  birthDate: ['Geburtsdatum', 'Date of birth'],
  lastName: ['Nachname', 'Last name'],
  firstName: ['Vorname', 'First name'],
  iban: ['IBAN', 'IBAN'],
  bic: ['BIC', 'BIC'],
  blz: ['BLZ', 'BLZ'],
  account: ['Kontonummer', 'Account number'],
  kdOrdBegriff: ['KdOrdBegriff', 'KdOrdBegriff'],
  reason: ['Meldegrund', 'Reason'],
  refUuid: ['RefUUID', 'RefUUID'],
  createdAt: ['Erstellzeitpunkt', 'Time of creation'],
});

interface Upload {
  readonly choice: Choice;
  readonly file: File;
  readonly reporterId: string;
  readonly stock: boolean;
}

function askOf({ file, reporterId, choice, stock }: Upload): Ask<'importReports'> {
  return {
    query: { fileName: file.name, reporterId, stock: stock ? 'true' : undefined, ...choice },
    body: file,
  };
}

export function ImportPage(): ReactElement {
  const { reporters, fourEyes } = useSession();
  // Of several, none is chosen beforehand: reports under the wrong Melder's name cannot be called back.
  const [reporterId, setReporterId] = useState(reporters.length === 1 ? (reporters[0]?.id ?? '') : '');
  const [file, setFile] = useState<File>();
  const [choice, setChoice] = useState<Choice>({});
  const [stock, setStock] = useState(false);
  const preview = useUpload(
    (upload: Upload, transfer) => call('previewImport', askOf(upload), transfer),
    NO_REFRESH,
  );
  const store = useUpload((upload: Upload, transfer) => call('importReports', askOf(upload), transfer));
  const summary = store.data ?? preview.data;
  const fresh = summary ? summary.ready + summary.invalid : 0;
  const isEmpty = fresh === 0 && !stock && !summary?.replaced;

  function check(
    nextFile: File | undefined,
    nextReporter: string,
    nextChoice: Choice = choice,
    nextStock = stock,
  ): void {
    setStock(nextStock);
    setChoice(nextChoice);
    setFile(nextFile);
    setReporterId(nextReporter);
    store.reset();
    if (nextFile && nextReporter)
      preview.mutate({ file: nextFile, reporterId: nextReporter, choice: nextChoice, stock: nextStock });
    else preview.reset();
  }

  return (
    <Page title={importTerms.title} lead={t.lead} parent={['/imports', terms.imports]}>
      {reporters.length === 0 ? (
        <Notice tone="warn" title={t.noReporter} />
      ) : (
        <div className="panel panel-body stack">
          <div className="form-row search">
            <Select
              label={terms.reporter}
              value={reporterId}
              error={file && !reporterId ? t.whose : undefined}
              options={[
                ...(reporterId ? [] : [['', t.choose] as const]),
                ...reporters.map(({ id, name }) => [id, name] as const),
              ]}
              disabled={store.isPending}
              onChange={({ target }) => check(file, target.value)}
            />
          </div>
          <FileDrop
            file={file}
            hint={t.formats}
            disabled={store.isPending}
            onFile={(next) => check(next, reporterId)}
          />
          <Checkbox
            label={t.stock}
            hint={t.stockMeans}
            checked={stock}
            disabled={store.isPending}
            onChange={() => check(file, reporterId, choice, !stock)}
          />
          <form
            onSubmit={(event) => {
              event.preventDefault();
              if (!store.isPending)
                check(file, reporterId, choiceOf(new FormData(event.currentTarget), reportRoles));
            }}
          >
            <TableChoiceFields roles={reportRoles}>
              <div className="actions">
                <button>{t.apply}</button>
              </div>
            </TableChoiceFields>
          </form>
          <UploadProgress upload={preview} />
        </div>
      )}
      {summary && (
        <>
          <Panel
            title={store.data ? t.result : t.preview}
            aside={<span className="muted">{t.rows(summary.rows)}</span>}
          >
            <Counts summary={summary} />
            <Facts facts={readingFacts(summary.reading, reportRoles)} />
            <div className="panel-body stack">
              <StockNotice summary={summary} isStored={Boolean(store.data)} />
              {store.data ? (
                store.data.importId && <Stored summary={store.data} />
              ) : (
                <div className="actions">
                  <button
                    type="button"
                    className="primary"
                    disabled={isEmpty}
                    aria-busy={store.isPending}
                    onClick={() => !store.isPending && preview.variables && store.mutate(preview.variables)}
                  >
                    {stock ? t.confirmStock : t.confirm(fresh)}
                  </button>
                  <span className="muted">
                    {isEmpty ? t.nothingNew : fourEyes ? t.afterRelease : t.atOnce}
                  </span>
                </div>
              )}
              <UploadProgress upload={store} />
            </div>
          </Panel>
          <ProblemTable problems={summary.problems} omitted={summary.omittedProblems} />
        </>
      )}
    </Page>
  );
}

function Counts({ summary }: { summary: ImportSummary }): ReactElement {
  return (
    <Figures
      figures={[
        { name: reportStates.ready, value: summary.ready, hint: t.ready, tone: 'good' },
        { name: reportStates.invalid, value: summary.invalid, hint: t.invalid, tone: 'warn' },
        { name: importTerms.unchanged, value: summary.unchanged, hint: t.unchanged },
        { name: importTerms.known, value: summary.known, hint: t.known },
      ]}
    />
  );
}

function StockNotice({
  summary: { stock },
  isStored,
}: {
  summary: ImportSummary;
  isStored: boolean;
}): ReactElement | null {
  if (!stock || !(stock.held || stock.droppedOut > 0)) return null;
  return (
    <Notice tone="warn" title={t.droppedOut(stock.droppedOut)}>
      {stock.held && <p>{t.held}</p>}
      {isStored && (
        <p>
          <Link to="/imports/stock">{importTerms.stock}</Link>
        </p>
      )}
    </Notice>
  );
}

function Stored({ summary: { importId, invalid } }: { summary: ImportSummary }): ReactElement {
  return (
    <Notice tone="good" title={t.done}>
      <p>
        <Link to={`/reports?importId=${importId}`}>{t.showReports}</Link>
        {invalid > 0 && ' · '}
        {invalid > 0 && <Link to={`/review?importId=${importId}`}>{t.showInvalid}</Link>}
      </p>
    </Notice>
  );
}
