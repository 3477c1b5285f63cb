import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { MAX_AUDITED_REPORTS } from '../api/contract.js';
import { texts } from '../i18n/texts.js';
import { useMay } from '../session/session.js';
import { Icon } from '../ui/icon.js';

const t = texts({ label: ['Im Protokoll zeigen', 'Show in the audit trail'] });

type Props = { readonly type: string; readonly id: string } | { readonly reportIds: readonly string[] };

/** Leads to the audit entries about one row, or about a person's reports. Only those who may read them see it. */
export function AuditLink(props: Props): ReactNode {
  const may = useMay();
  const query: Record<string, string> =
    'reportIds' in props
      ? { reportIds: props.reportIds.slice(0, MAX_AUDITED_REPORTS).join() }
      : { subjectType: props.type, subjectId: props.id };
  return (
    may('listAudit') && (
      <Link className="button quiet" to={`/audit?${new URLSearchParams(query).toString()}`}>
        <Icon name="shield" /> {t.label}
      </Link>
    )
  );
}
