import type { ReactElement } from 'react';
import { Link, useSearchParams } from 'react-router';
import { SUBJECT_NAMES } from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { CaseButton } from '../cases/case-dialog.js';
import { caseColumn, useCaseFilters } from '../cases/case-list.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { List } from '../list/list.js';
import { useMay } from '../session/session.js';
import { severities } from '../ui/problem-table.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Explained, Time, TwoLines } from '../ui/values.js';
import { causeOptions } from './cause-options.js';
import { DismissFindings, FindingBadge, findingStates } from './finding-controls.js';
import { queues, ReviewFrame } from './review-frame.js';

const t = texts({
  finding: ['Befund', 'Finding'],
  concerns: ['Betrifft', 'Concerns'],
  severity: ['Schwere', 'Severity'],
  none: ['Keine offenen Befunde', 'No open findings'],
  whence: [
    'Hier erscheinen zweifelhafte Umstellungen, unklare Rückmeldungen und überfällige Lieferungen.',
    'Doubtful conversions, unclear feedback and overdue deliveries appear here.',
  ],
});

export function FindingsPage(): ReactElement {
  const mayDismiss = useMay()('dismissFindings');
  const { data: attention } = useApi('getAttention', {});
  const { open, resolved, dismissed } = findingStates;
  const [search] = useSearchParams();
  const cases = useCaseFilters('finding', (search.get('state') ?? 'open') === 'open' ? 'oldest' : 'newest');
  return (
    <ReviewFrame title={queues.findings}>
      <List
        name={queues.findings}
        route="listFindings"
        exportRoute="exportFindings"
        empty={{ icon: 'good', title: t.none, children: t.whence }}
        filters={[
          cases.view,
          cases.assignee,
          { key: 'state', label: terms.state, unset: open, control: { resolved, dismissed } },
          { key: 'kind', label: terms.cause, control: causeOptions(attention?.findingsBy) },
          {
            key: 'severity',
            label: t.severity,
            control: { error: severities.error, warning: severities.warning },
          },
          { key: 'subjectType', label: t.concerns, names: texts(SUBJECT_NAMES) },
          { key: 'subjectId', label: 'ID' },
          cases.sort,
        ]}
        bulk={
          mayDismiss && {
            allows: ({ state }) => state === 'open',
            nameOf: ({ id }) => terms.findingNo(id),
            actions: (chosen) => (
              <>
                <strong role="status">{terms.selected(chosen.length)}</strong>
                <DismissFindings findings={chosen} />
                <CaseButton type="finding" items={chosen} />
              </>
            ),
          }
        }
        columns={[
          {
            head: t.finding,
            cell: ({ id }) => (
              <Link className="number" to={`/review/findings/${id}`}>
                {terms.findingNo(id)}
              </Link>
            ),
          },
          {
            head: terms.causeAndStep,
            kind: 'prose',
            cell: ({ explanation }) => <Explained by={explanation} />,
          },
          {
            head: t.concerns,
            cell: ({ subjectType, subjectId }) => <SubjectLink type={subjectType} id={subjectId} />,
          },
          {
            head: terms.state,
            cell: (finding) => (
              <TwoLines below={<Time at={finding.settledAt ?? finding.raisedAt} />}>
                <FindingBadge finding={finding} />
              </TwoLines>
            ),
          },
          caseColumn(),
          mayDismiss && {
            head: terms.actions,
            kind: 'controls',
            cell: (finding) => finding.state === 'open' && <DismissFindings findings={[finding]} small />,
          },
        ]}
      />
    </ReviewFrame>
  );
}
