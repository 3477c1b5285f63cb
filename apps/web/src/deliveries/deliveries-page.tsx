import type { ReactElement } from 'react';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { periodFilters } from '../list/filters.js';
import { List } from '../list/list.js';
import { reportStates } from '../reports/report-state.js';
import { useReporters } from '../session/reporters.js';
import { Page } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Some, Time } from '../ui/values.js';
import { DeliveryBadge, deliveryStates, isLeaving } from './delivery-state.js';

const t = texts({
  releasedBy: ['Freigabe durch', 'Released by'],
  none: ['Noch keine Lieferungen', 'No deliveries yet'],
  whence: [
    'Der Lauf „Meldungen senden“ bündelt versandbereite Meldungen zu Lieferungen an das BZSt.',
    'The job "Send reports" bundles the reports that are ready into deliveries to the BZSt.',
  ],
});

export function DeliveriesPage(): ReactElement {
  const reporters = useReporters();
  return (
    <Page title={terms.deliveries}>
      <List
        name={terms.deliveries}
        route="listDeliveries"
        exportRoute="exportDeliveries"
        busy={isLeaving}
        empty={{ icon: 'send', title: t.none, children: t.whence }}
        filters={[
          { key: 'state', label: terms.state, control: deliveryStates },
          reporters.filter,
          ...periodFilters(),
        ]}
        columns={[
          { head: terms.delivery, cell: ({ id }) => <SubjectLink type="delivery" id={id} /> },
          reporters.column,
          { head: terms.state, cell: ({ state }) => <DeliveryBadge state={state} /> },
          { head: terms.reports, kind: 'figure', cell: ({ reports }) => number(reports) },
          { head: reportStates.accepted, kind: 'figure', cell: ({ accepted }) => <Some count={accepted} /> },
          {
            head: reportStates.rejected,
            kind: 'figure',
            cell: ({ rejected }) => <Some count={rejected} tone="bad" />,
          },
          { head: deliveryStates.built, cell: ({ builtAt }) => <Time at={builtAt} /> },
          { head: deliveryStates.sent, cell: ({ sentAt }) => <Time at={sentAt} /> },
          { head: t.releasedBy, minor: true, cell: ({ releasedBy }) => releasedBy },
        ]}
      />
    </Page>
  );
}
