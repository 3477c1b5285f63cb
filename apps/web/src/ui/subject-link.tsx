import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { nameSubject } from '../api/contract.js';
import { say } from '../i18n/texts.js';
import { Clipped } from './values.js';

/** The start of the path of each subject that has a page. */
const PAGES = new Map([
  ['report', '/reports/'],
  ['delivery', '/deliveries/'],
  ['import', '/reports?importId='],
  ['stock', '/imports/stock?reporterId='],
  ['finding', '/review/findings/'],
  ['conversion', '/conversions/'],
  ['edition', '/directory/'],
  ['payment-file', '/payments/'],
]);

/** Something that the server names by type and id, with a link where it has a page. */
export function SubjectLink({ type, id }: { type: string | null; id: string | null }): ReactElement | null {
  if (type === null || id === null) return null;
  const [path, name] = [PAGES.get(type), say(nameSubject(type, id))];
  if (type === 'directory') return <Link to="/directory">{name}</Link>;
  if (!path) return <Clipped text={name} />;
  return (
    <Link className="number" to={path + encodeURIComponent(id)}>
      {name}
    </Link>
  );
}
