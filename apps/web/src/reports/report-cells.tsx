import type { ReactElement } from 'react';
import { Link } from 'react-router';
import type { Report } from '../api/contract.js';
import { fullName } from '../people/name.js';
import { Iban } from '../ui/values.js';
import { reportKinds } from './report-state.js';

export function NameLink({ report, to }: { report: Report; to: string }): ReactElement {
  return (
    <Link className="clipped" to={to}>
      {fullName(report)}
    </Link>
  );
}

/** What a report says: an IBAN, or that there is none, or that another report is void. */
export function Content({ report: { kind, iban, reason } }: { report: Report }): ReactElement {
  if (kind === 'iban') return <Iban value={iban} />;
  return <span className="number">{[reportKinds[kind], reason].filter(Boolean).join(' ')}</span>;
}
