import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { urlOf } from '../api/client.js';
import type { ConversionDetail } from '../api/contract.js';
import { REFRESH_MS, useApi, WATCH_MS } from '../api/queries.js';
import { date, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { labels, say, texts } from '../i18n/texts.js';
import { OpenFindings } from '../review/open-findings.js';
import { useMay } from '../session/session.js';
import { DialogButton } from '../ui/dialog.js';
import { Figures, type Figure } from '../ui/figures.js';
import { FileTable } from '../ui/file-table.js';
import { Loaded } from '../ui/loaded.js';
import { Notice, ProblemLines, Warnings } from '../ui/notice.js';
import { Facts, Page, Panel } from '../ui/page.js';
import { ProblemTable } from '../ui/problem-table.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Tally } from '../ui/tally.js';
import { useIdParam } from '../ui/use-id-param.js';
import { Time } from '../ui/values.js';
import { readingFacts } from '../upload/table-choice.js';
import { CODE_TONES, ConversionBadge, conversionTerms, listRoles } from './conversion-terms.js';
import { ConvertDialog } from './convert-dialog.js';
import { ForwardingPanel } from './forwarding-panel.js';
import { RecordsPanel } from './records-panel.js';

const t = texts({
  working: ['Die Datei wird umgestellt.', 'The file is being converted.'],
  meanwhile: [
    'Das Ergebnis erscheint hier von selbst. Sie können die Seite auch verlassen.',
    'The result appears here by itself. You may also leave the page.',
  ],
  refused: [
    'Die Datei wurde abgewiesen. Nichts daraus ist umgestellt.',
    'The file was refused. Nothing in it was converted.',
  ],
  unchanged: [
    'Alle Angaben waren schon richtig. Deshalb gibt es nur den Begleitzettel.',
    'Everything was right already, so there is only the cover note.',
  ],
  again: ['Mit Auswahl erneut hochladen', 'Upload again with a choice'],
  changed: ['Änderungen', 'Changes'],
  scope: ['Umfang der Antwort', 'The answer holds'],
  changedOnly: ['Nur Änderungen', 'Changes only'],
  passedOver: ['Zeilen ohne Konto, nicht gezählt', 'Rows without an account, not counted'],
  result: ['Ergebnis', 'Result'],
  forwarded: ['Weitergeleitet', 'Forwarded'],
  finished: ['Fertig', 'Finished'],
  repeats: ['Gleiche Datei wie', 'Same file as'],
  basis: ['Grundlage', 'Based on'],
});

const fileKinds = labels<ConversionDetail['files'][number]['kind']>({
  input: ['Eingelieferte Datei', 'Input'],
  own: ['IBANRUECK', 'IBANRUECK'],
  foreign: ['IBANRFREMD', 'IBANRFREMD'],
  'cover-note': ['Begleitzettel', 'Cover note'],
  attention: ['Auffällige Datensätze', 'Records that need attention'],
  refusal: ['Abweisung', 'Refusal'],
  request: ['Anfrage an eine Bank', 'Request to a bank'],
  reply: ['Antwort einer Bank', 'Reply from a bank'],
  'reply-note': ['Begleitschreiben einer Bank', 'Cover note from a bank'],
});

/** The refusals that a choice of sheet or columns can settle. */
const NEEDS_CHOICE = ['no-header', 'ambiguous-column', 'ambiguous-sheet', 'no-such-sheet', 'no-such-column'];

export function ConversionPage(): ReactElement {
  const id = useIdParam();
  const query = useApi(
    'getConversion',
    { params: { id } },
    { refetchInterval: ({ state }) => (state.data?.state === 'received' ? WATCH_MS : REFRESH_MS) },
  );
  return (
    <Page
      title={terms.conversionNo(id)}
      parent={['/conversions', terms.conversions]}
      badge={query.data && <ConversionBadge state={query.data.state} />}
    >
      <Loaded query={query}>
        {(conversion) => (
          <>
            <Remarks key={conversion.state} conversion={conversion} />
            <div className="split">
              {conversion.records > 0 && <Result conversion={conversion} />}
              <Summary conversion={conversion} />
            </div>
            <ForwardingPanel conversion={conversion} />
            <FileTable
              files={conversion.files}
              kindOf={({ kind }) => fileKinds[kind]}
              urlOf={(file) => urlOf('downloadConversionFile', { params: { id, fileId: file.id } })}
            />
            {conversion.doubtful + conversion.refused > 0 && <RecordsPanel conversion={conversion} />}
            {conversion.state !== 'refused' && (
              <ProblemTable problems={conversion.problems} omitted={conversion.omittedProblems} />
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

interface Props {
  readonly conversion: ConversionDetail;
}

function Remarks({ conversion: { id, state, customer, unchanged, basis, problems } }: Props): ReactElement {
  const may = useMay();
  if (state === 'received') {
    return (
      <Notice tone="info" title={t.working}>
        {t.meanwhile}
      </Notice>
    );
  }
  if (state === 'refused') {
    return (
      <Notice tone="bad" title={t.refused}>
        <ProblemLines problems={problems} />
        {may('uploadConversion') && problems.some(({ code }) => NEEDS_CHOICE.includes(code)) && (
          <p>
            <DialogButton className="small" dialog={<ConvertDialog customer={customer} choosing />}>
              {t.again}
            </DialogButton>
          </p>
        )}
      </Notice>
    );
  }
  return (
    <>
      {unchanged && <Notice tone="good">{t.unchanged}</Notice>}
      <OpenFindings type="conversion" id={id} />
      <Warnings warnings={basis?.warnings ?? []} />
    </>
  );
}

function Result({ conversion }: Props): ReactElement {
  const { records, converted, doubtful, refused, waiting, changed, codes } = conversion;
  const figures: Figure[] = [
    { name: conversionTerms.records, value: records },
    { name: conversionTerms.converted, value: converted, tone: 'good' },
    { name: conversionTerms.review, value: doubtful, tone: 'warn' },
    { name: conversionTerms.refused, value: refused, tone: 'bad' },
  ];
  if (changed !== null) figures.push({ name: t.changed, value: changed, tone: 'info' });
  const counts = codes.map(({ code, kind, meaning, count }) => ({
    count,
    colour: CODE_TONES[kind],
    name: (
      <>
        <code className="tag">{code}</code> {say(meaning)}
      </>
    ),
  }));
  return (
    <Panel title={t.result}>
      <Figures
        figures={waiting > 0 ? [...figures, { name: t.forwarded, value: waiting, tone: 'info' }] : figures}
      />
      <Tally counts={counts} />
    </Panel>
  );
}

function Summary({ conversion }: Props): ReactElement {
  const {
    fileName,
    customer,
    receivedAt,
    receivedBy,
    finishedAt,
    repeats,
    basis,
    reading,
    changed,
    passedOver,
  } = conversion;
  return (
    <Panel title={terms.facts}>
      <Facts
        facts={[
          [terms.file, fileName ?? terms.erased],
          ...readingFacts(reading, listRoles),
          [t.passedOver, passedOver > 0 ? number(passedOver) : null],
          [t.scope, changed === null ? null : t.changedOnly],
          [
            conversionTerms.customer,
            customer && <Link to={`/conversions?customer=${encodeURIComponent(customer)}`}>{customer}</Link>,
          ],
          [terms.received, `${date(receivedAt, 'minute')} · ${receivedBy}`],
          [t.finished, finishedAt && <Time at={finishedAt} />],
          [t.repeats, repeats && <SubjectLink type="conversion" id={repeats} />],
          [terms.directory, basis?.editionId && <SubjectLink type="edition" id={basis.editionId} />],
          [t.basis, basis && say(basis.description)],
        ]}
      />
    </Panel>
  );
}
