import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { List } from '../list/list.js';
import { useReporters } from '../session/reporters.js';
import { useSession } from '../session/session.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Time } from '../ui/values.js';
import { queues, ReviewFrame } from './review-frame.js';

const t = texts({
  since: ['Wartet seit', 'Waiting since'],
  look: ['Ansehen', 'Look at it'],
  none: ['Keine Lieferung wartet auf Freigabe', 'No delivery is waiting for release'],
  on: [
    'Freigeben darf, wer keine Meldung der Lieferung importiert oder korrigiert hat.',
    'A delivery is released by someone who neither imported nor corrected any of its reports.',
  ],
  off: [
    'Das Vier-Augen-Prinzip ist ausgeschaltet. Lieferungen werden ohne Freigabe gesendet.',
    'The four-eyes rule is off. Deliveries are sent without release.',
  ],
});

export function ReleasesPage(): ReactElement {
  const { fourEyes } = useSession();
  const reporters = useReporters();
  return (
    <ReviewFrame title={queues.releases}>
      <List
        name={queues.releases}
        route="listDeliveries"
        exportRoute="exportDeliveries"
        fixed={{ query: { state: 'waiting' } }}
        filters={[reporters.filter]}
        empty={{ icon: 'good', title: t.none, children: fourEyes ? t.on : t.off }}
        columns={[
          { head: terms.delivery, cell: ({ id }) => <SubjectLink type="delivery" id={id} /> },
          { head: terms.reporter, cell: ({ reporterId }) => reporters.nameOf(reporterId) },
          { head: terms.reports, kind: 'figure', cell: ({ reports }) => number(reports) },
          { head: t.since, cell: ({ builtAt }) => <Time at={builtAt} /> },
          {
            head: terms.actions,
            kind: 'controls',
            cell: ({ id }) => (
              <Link className="button small" to={`/deliveries/${id}`}>
                {t.look}
              </Link>
            ),
          },
        ]}
      />
    </ReviewFrame>
  );
}
