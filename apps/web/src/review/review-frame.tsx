import type { ReactElement, ReactNode } from 'react';
import { NavLink } from 'react-router';
import { useApi } from '../api/queries.js';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { Page } from '../ui/page.js';

export const queues = texts({
  reports: ['Meldungen', 'Reports'],
  findings: ['Befunde', 'Findings'],
  newIbans: ['Neue IBAN', 'New IBANs'],
  releases: ['Freigaben', 'Releases'],
});

/** The review queue is several lists under one heading. */
export function ReviewFrame({ title, children }: { title: string; children: ReactNode }): ReactElement {
  const { data } = useApi('getAttention', {});
  const tabs = [
    ['/review', queues.reports, data && data.invalid + data.rejected],
    ['/review/findings', queues.findings, data?.findings],
    ['/review/releases', queues.releases, data?.releases],
    ...(data?.newIbans ? [['/review/new-ibans', queues.newIbans, data.newIbans] as const] : []),
  ] as const;
  return (
    <Page title={`${terms.review}: ${title}`} heading={terms.review}>
      <nav className="tabs" aria-label={terms.review}>
        {tabs.map(([path, name, count = 0]) => (
          <NavLink key={path} to={path} end>
            {name} <span className={count > 0 ? 'count warn' : 'count neutral'}>{number(count)}</span>
          </NavLink>
        ))}
      </nav>
      {children}
    </Page>
  );
}
