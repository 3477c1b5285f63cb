import type { ReactElement, ReactNode } from 'react';
import { Link } from 'react-router';
import type { Dropout, HeldStock } from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { counted, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { useFilterValues, type Filter } from '../list/filters.js';
import { List } from '../list/list.js';
import { useReporters } from '../session/reporters.js';
import { useMay } from '../session/session.js';
import { Notice } from '../ui/notice.js';
import { useOverlays } from '../ui/overlays.js';
import { Page } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Clipped, Masked } from '../ui/values.js';
import { importTerms } from './import-button.js';
import { AcceptDialog, DiscardDialog, DropoutActions, stockVerbs } from './stock-dialogs.js';

const t = texts({
  lead: [
    'Diese Personen fehlen im letzten Gesamtbestand. Ihre Meldung gilt beim BZSt weiter, bis Sie entscheiden.',
    'These people are missing from the last full export. Their report stays in force at the BZSt until you decide.',
  ],
  since: ['Fehlt seit', 'Missing since'],
  none: ['Niemand fehlt im Bestand', 'Nobody has dropped out'],
  whence: [
    'Hier erscheint, wer in einer Datei fehlt, die als Gesamtbestand eingeliefert wurde.',
    'People appear here if they are missing from a file that was imported as a full export.',
  ],
  held: (melder: string) => [
    `Ein Gesamtbestand von ${melder} wartet`,
    `A full export of ${melder} is waiting`,
  ],
  heldMeans: ({ fileName, rows, droppedOut }: HeldStock) => [
    `${fileName} hat ${counted(rows, 'Zeile', 'Zeilen')}. Fehlende Personen: ${number(droppedOut)}. Vielleicht ist der Export gescheitert; nichts daraus ist importiert.`,
    `${fileName} has ${counted(rows, 'row', 'rows')}. People missing: ${number(droppedOut)}. The export may have failed; nothing of it is imported.`,
  ],
});

const nameOf = ({ lastName, firstName }: Dropout): string => [lastName, firstName].filter(Boolean).join(', ');

export function StockPage(): ReactElement {
  const may = useMay();
  const reporters = useReporters();
  const { data: held } = useApi('listHeldStocks', {});
  const filters = [reporters.filter, { key: 'importId', label: terms.import }] as const satisfies Filter[];
  const values = useFilterValues(filters);
  return (
    <Page title={importTerms.stock} lead={t.lead} parent={['/imports', terms.imports]}>
      {held?.stocks.map((stock) => (
        <Notice key={stock.id} tone="warn" title={t.held(reporters.nameOf(stock.reporterId))}>
          <p>{t.heldMeans(stock)}</p>
          <HeldActions stock={stock} />
        </Notice>
      ))}
      <List
        name={importTerms.stock}
        route="listDropouts"
        exportRoute="exportDropouts"
        filters={filters}
        empty={{ icon: 'good', title: t.none, children: t.whence }}
        bulk={
          may('dismissDropouts') && {
            allows: () => true,
            nameOf,
            actions: (chosen) => <DropoutActions chosen={chosen} filter={values} />,
          }
        }
        columns={[
          {
            head: terms.name,
            cell: (person) => (
              <Link className="clipped" to={`/people/${person.id}`}>
                {nameOf(person)}
              </Link>
            ),
          },
          { head: 'IdNr', cell: ({ idNr }) => <Masked value={idNr} /> },
          { head: 'KdOrdBegriff', cell: ({ kdOrdBegriff }) => <Clipped text={kdOrdBegriff} /> },
          reporters.column,
          { head: terms.report, cell: ({ id }) => <SubjectLink type="report" id={id} /> },
          {
            head: t.since,
            cell: ({ importId }) => <Link to={`?importId=${importId}`}>{terms.importNo(importId)}</Link>,
          },
        ]}
      />
    </Page>
  );
}

function HeldActions({ stock }: { stock: HeldStock }): ReactNode {
  const { open } = useOverlays();
  return (
    useMay()('acceptStock') && (
      <div className="actions">
        <button type="button" onClick={() => open(<AcceptDialog stock={stock} />)}>
          {stockVerbs.accept}
        </button>
        <button type="button" onClick={() => open(<DiscardDialog stock={stock} />)}>
          {stockVerbs.discard}
        </button>
      </div>
    )
  );
}
