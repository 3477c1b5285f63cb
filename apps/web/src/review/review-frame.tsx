import type { ReactElement, ReactNode } from 'react';
import { NavLink } from 'react-router';
import { useApi } from '../api/queries.js';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { Badge } from '../ui/badge.js';
import { Page } from '../ui/page.js';

export const queues = texts({
  reports: ['Meldungen', 'Reports'],
  findings: ['Befunde', 'Findings'],
  newIbans: ['Neue IBAN', 'New IBANs'],
  releases: ['Freigaben', 'Releases'],
});

const t = texts({ due: (n: number) => [`${number(n)} fällig`, `${number(n)} due`] });

/** The review queue is several lists under one heading. */
export function ReviewFrame({ title, children }: { title: string; children: ReactNode }): ReactElement {
  const { data } = useApi('getAttention', {});
  const { data: cases } = useApi('countCases', {});
  const tabs = [
    ['/review', queues.reports, data && data.invalid + data.rejected, cases?.report.due],
    ['/review/findings', queues.findings, data?.findings, cases?.finding.due],
    ['/review/releases', queues.releases, data?.releases],
    ...(data?.newIbans ? [['/review/new-ibans', queues.newIbans, data.newIbans] as const] : []),
  ] as const;
  return (
    <Page title={`${terms.review}: ${title}`} heading={terms.review}>
      <nav className="tabs" aria-label={terms.review}>
        {tabs.map(([path, name, count = 0, due = 0]) => (
          <NavLink key={path} to={path} end>
            {name} <span className={count > 0 ? 'count warn' : 'count neutral'}>{number(count)}</span>
            {due > 0 && <Badge tone="bad">{t.due(due)}</Badge>}
          </NavLink>
        ))}
      </nav>
      {children}
    </Page>
  );
}
