import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { useApi } from '../api/queries.js';
import { countManual, nameContents } from '../deliveries/delivery-contents.js';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { List } from '../list/list.js';
import { nameAuthors } from '../reports/manual-step.js';
import { useReporters } from '../session/reporters.js';
import { useSession } from '../session/session.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Time, TwoLines } from '../ui/values.js';
import { queues, ReviewFrame } from './review-frame.js';

const t = texts({
  since: ['Wartet seit', 'Waiting since'],
  contents: ['Inhalt', 'Contents'],
  manual: (n: number) => [`davon ${number(n)} von Hand`, `${number(n)} of them by hand`],
  authors: (names: string) => [`erfasst von ${names}`, `entered by ${names}`],
  countersigned: (name: string) => [`gegengezeichnet von ${name}`, `countersigned by ${name}`],
  look: ['Ansehen', 'Look at it'],
  none: ['Keine Lieferung wartet auf Freigabe', 'No delivery is waiting for release'],
  on: [
    'Freigeben darf, wer keine Meldung der Lieferung importiert oder korrigiert hat. Haben mehrere daran gearbeitet, können auch zwei von ihnen gemeinsam freigeben.',
    'A delivery is released by someone who neither imported nor corrected any of its reports. If several worked on it, two of them can also release it together.',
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
          { head: t.contents, kind: 'prose', cell: ({ id }) => <Held id={id} /> },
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

/** Counting a large delivery takes a moment, so each row asks for itself, and no timer repeats that. */
function Held({ id }: { id: string }): ReactElement {
  const { data: delivery, isPending } = useApi('getDelivery', { params: { id } }, { refetchInterval: false });
  if (!delivery) return <span aria-busy={isPending} />;
  const { authors, countersignedBy } = delivery;
  const remarks = [
    countManual(delivery) > 0 && t.manual(countManual(delivery)),
    t.authors(nameAuthors(authors)),
    countersignedBy && t.countersigned(nameAuthors([countersignedBy])),
  ];
  return <TwoLines below={remarks.filter(Boolean).join(' · ')}>{nameContents(delivery)}</TwoLines>;
}
