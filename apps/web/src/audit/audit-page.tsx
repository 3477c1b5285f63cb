import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { AUDIT_ACTIONS, SUBJECT_NAMES, nameActor, type AuditEntry } from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { terms } from '../i18n/terms.js';
import { labelOf, say, texts } from '../i18n/texts.js';
import { periodFilters } from '../list/filters.js';
import { List } from '../list/list.js';
import { Icon } from '../ui/icon.js';
import { DialogButton } from '../ui/dialog.js';
import { Facts, Page, type Fact } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Clipped, Time } from '../ui/values.js';
import { EvidenceDialog, evidenceTerms } from './evidence-dialog.js';
import { VerifyDialog, verifyTerms } from './verify-dialog.js';

const actionNames = texts(AUDIT_ACTIONS);
const subjectNames = texts(SUBJECT_NAMES);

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
  id: ['Nr. oder Kennung', 'No. or id'],
  hash: ['Hashwert', 'Hash'],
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
        <>
          <DialogButton dialog={<VerifyDialog />}>
            <Icon name="shield" /> {verifyTerms.title}
          </DialogButton>
          <DialogButton className="primary" dialog={<EvidenceDialog />}>
            <Icon name="download" /> {evidenceTerms.title}
          </DialogButton>
        </>
      }
    >
      <List
        name={terms.audit}
        route="listAudit"
        exportRoute="exportAudit"
        empty={{ icon: 'shield', title: t.none }}
        filters={[
          {
            key: 'actor',
            label: t.who,
            control: actors.map((actor) => [actor, say(nameActor(actor))] as const),
          },
          { key: 'action', label: t.what, control: actionOptions },
          ...periodFilters(),
          { key: 'subjectType', label: t.subject, control: subjectNames },
          { key: 'subjectId', label: t.id, control: 'id' },
          { key: 'reportIds', label: terms.reports },
        ]}
        columns={[
          { head: t.no, kind: 'figure', cell: ({ seq }) => <span className="muted">{seq}</span> },
          { head: t.when, kind: 'tight', cell: ({ at }) => <Time at={at} style="second" /> },
          { head: t.who, kind: 'tight', cell: ({ actor }) => <Clipped text={say(nameActor(actor))} /> },
          { head: t.what, kind: 'tight', cell: ({ action }) => labelOf(actionNames, action) },
          {
            head: t.subject,
            kind: 'tight',
            cell: ({ seq, action, subjectType, subjectId }) =>
              action === 'audit.verified' ? (
                <Link to={`/audit/checks/${seq}`}>{verifyTerms.record}</Link>
              ) : (
                <SubjectLink type={subjectType} id={subjectId} />
              ),
          },
          { head: terms.details, cell: (entry) => <Details key={entry.seq} entry={entry} /> },
        ]}
      />
    </Page>
  );
}

function Details({ entry: { particulars, hash } }: { entry: AuditEntry }): ReactElement {
  const facts = particulars.map(({ name, value }) => [say(name), say(value)] as const satisfies Fact);
  return (
    <details className="brief">
      <summary data-key="e">{facts.map((fact) => fact.join(': ')).join(' · ') || t.hash}</summary>
      <Facts facts={[...facts, [t.hash, <code>{hash}</code>]]} />
    </details>
  );
}
