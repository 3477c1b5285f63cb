import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { terms } from '../i18n/terms.js';
import { labelOf, texts } from '../i18n/texts.js';
import { Clipped } from './values.js';

const subjects = texts({
  reporter: ['Melder', 'Melder'],
  user: ['Benutzer', 'User'],
  token: ['Token', 'Token'],
  list: ['Liste', 'List'],
  job: ['Lauf', 'Job'],
  work: ['Arbeitsschritt', 'Step of work'],
  download: ['Datei von ELMA', 'File from ELMA'],
  reply: ['Antwort einer Bank', 'Reply of a bank'],
  file: ['Datei', 'File'],
  stock: ['Gesamtbestand', 'Whole stock'],
  arrival: ['Eingang', 'Arrival'],
  inbox: ['Eingangsordner', 'Inbox'],
  'inbox-file': ['Datei im Eingang', 'File in the inbox'],
  'elma-account': ['ELMA-Konto', 'ELMA account'],
});

const PAGES = new Map<string, readonly [path: string, name: (id: string) => string]>([
  ['report', ['/reports/', (id) => terms.reportNo(id)]],
  ['delivery', ['/deliveries/', (id) => terms.deliveryNo(id)]],
  ['import', ['/reports?importId=', (id) => terms.importNo(id)]],
  ['stock', ['/imports/stock?reporterId=', (id) => `${subjects.stock} ${id}`]],
  ['finding', ['/review/findings/', (id) => terms.findingNo(id)]],
  ['conversion', ['/conversions/', (id) => terms.conversionNo(id)]],
  ['edition', ['/directory/', (id) => terms.editionNo(id)]],
  ['payment-file', ['/payments/', (id) => terms.paymentFileNo(id)]],
]);

/** Something that the server names by type and id, with a link where it has a page. */
export function SubjectLink({ type, id }: { type: string | null; id: string | null }): ReactElement | null {
  if (type === null || id === null) return null;
  const [path, name] = PAGES.get(type) ?? [];
  if (type === 'directory') return <Link to="/directory">{terms.directory}</Link>;
  if (!path || !name) return <Clipped text={`${labelOf(subjects, type)} ${id}`} />;
  return (
    <Link className="number" to={path + encodeURIComponent(id)}>
      {name(id)}
    </Link>
  );
}
