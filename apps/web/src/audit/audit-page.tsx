import type { ReactElement } from 'react';
import { AUDIT_ACTIONS, type AuditEntry } from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { terms } from '../i18n/terms.js';
import { labelOf, texts } from '../i18n/texts.js';
import { periodFilters } from '../list/filters.js';
import { List } from '../list/list.js';
import { Icon } from '../ui/icon.js';
import { DialogButton } from '../ui/dialog.js';
import { Facts, Page, type Fact } from '../ui/page.js';
import { showValue } from '../ui/show-value.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Clipped, Time } from '../ui/values.js';
import { VerifyDialog, verifyTerms } from './verify-dialog.js';

const actionNames = texts(AUDIT_ACTIONS);

const t = texts({
  lead: [
    'Wer hat wann was getan. Einträge lassen sich weder ändern noch löschen.',
    'Who did what, and when. Entries can be neither changed nor deleted.',
  ],
  no: ['Nr.', 'No.'],
  when: ['Zeitpunkt', 'Time'],
  who: ['Wer', 'Who'],
  what: ['Was', 'What'],
  subject: ['Betrifft', 'Concerns'],
  none: ['Noch keine Einträge', 'No entries yet'],
});

export function AuditPage(): ReactElement {
  const { actors = [], actions = [] } = useApi('getAuditFilters', {}).data ?? {};
  const actionOptions = actions
    .map((action) => [action, labelOf(actionNames, action)] as const)
    .sort((a, b) => a[1].localeCompare(b[1]));
  return (
    <Page
      title={terms.audit}
      lead={t.lead}
      actions={
        <DialogButton className="primary" dialog={<VerifyDialog />}>
          <Icon name="shield" /> {verifyTerms.title}
        </DialogButton>
      }
    >
      <List
        name={terms.audit}
        route="listAudit"
        exportRoute="exportAudit"
        empty={{ icon: 'shield', title: t.none }}
        filters={[
          { key: 'actor', label: t.who, control: actors.map((actor) => [actor, actor] as const) },
          { key: 'action', label: t.what, control: actionOptions },
          ...periodFilters(),
          { key: 'subjectType', label: t.subject },
          { key: 'subjectId', label: 'ID' },
        ]}
        columns={[
          { head: t.no, kind: 'figure', cell: ({ seq }) => <span className="muted">{seq}</span> },
          { head: t.when, kind: 'tight', cell: ({ at }) => <Time at={at} style="second" /> },
          { head: t.who, kind: 'tight', cell: ({ actor }) => <Clipped text={actor} /> },
          { head: t.what, kind: 'tight', cell: ({ action }) => labelOf(actionNames, action) },
          {
            head: t.subject,
            kind: 'tight',
            cell: ({ subjectType, subjectId }) => <SubjectLink type={subjectType} id={subjectId} />,
          },
          { head: terms.details, cell: (entry) => <Details key={entry.seq} entry={entry} /> },
        ]}
      />
    </Page>
  );
}

/** As they are recorded and hashed, so their names are not translated. */
function Details({ entry: { action, details, hash } }: { entry: AuditEntry }): ReactElement {
  const facts = Object.entries(details).map(
    ([name, value]) => [name, showValue(value)] as const satisfies Fact,
  );
  const brief = facts.filter(([, value]) => value).map((fact) => fact.join(': '));
  return (
    <details className="brief">
      <summary data-key="e">{brief.join(' · ') || action}</summary>
      <Facts facts={[['action', action], ...facts, ['hash', <code>{hash}</code>]]} />
    </details>
  );
}
