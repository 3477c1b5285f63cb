import type { ReactElement } from 'react';
import type { Person } from '../api/contract.js';
import { date } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { useReporters } from '../session/reporters.js';
import { useSession } from '../session/session.js';
import { Facts } from '../ui/page.js';

const t = texts({
  print: ['Auskunft drucken', 'Print the Auskunft'],
  title: [
    'Auskunft über Meldungen an das Bundeszentralamt für Steuern (§ 139b AO)',
    'Auskunft on reports to the Bundeszentralamt für Steuern (§ 139b AO)',
  ],
  environment: ['Umgebung', 'Environment'],
  TEST: ['Testumgebung: keine echten Meldungen', 'Test environment: no real reports'],
  PRODUKTION: ['Produktion', 'Production'],
  none: ['Nicht eingerichtet', 'Not set up'],
  asOf: ['Stand', 'As of'],
  user: ['Erstellt von', 'Made by'],
});

export function PrintButton(): ReactElement {
  return (
    <button type="button" onClick={() => print()}>
      {t.print}
    </button>
  );
}

/** Shows on paper only: who reported, in which environment, and who read the data when. */
export function AuskunftHead({ person }: { person: Person }): ReactElement {
  const { environment, displayName, username } = useSession();
  const { nameOf } = useReporters();
  const reporters = new Set(person.reports.map(({ reporterId }) => nameOf(reporterId)));
  return (
    <div className="auskunft" data-environment={environment}>
      <p className="headline">{t.title}</p>
      <Facts
        facts={[
          [terms.reporter, [...reporters].join(', ')],
          [t.environment, <strong>{t[environment ?? 'none']}</strong>],
          [t.asOf, date(person.asOf, 'second')],
          [t.user, displayName === username ? username : `${displayName} (${username})`],
        ]}
      />
    </div>
  );
}
