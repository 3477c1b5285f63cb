// What the lists of reports and of findings in the review queue show of their cases.
import type { ReactElement, ReactNode } from 'react';
import { CASE_ORDER_NAMES, CASE_VIEW_NAMES, type CaseSummary, type CaseType } from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { number } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import type { Filter } from '../list/filters.js';
import type { Column } from '../list/table.js';
import { Badge } from '../ui/badge.js';
import { Clipped } from '../ui/values.js';
import { caseTerms } from './case-terms.js';

const t = texts({ view: ['Ansicht', 'View'], sort: ['Sortierung', 'Order'] });
const views = texts(CASE_VIEW_NAMES);
const orders = texts(CASE_ORDER_NAMES);

/** `order` is the list's own, which needs no parameter. */
export function useCaseFilters(
  type: CaseType,
  order: 'oldest' | 'newest' = 'oldest',
): Record<'view' | 'assignee' | 'sort', Filter<'view' | 'assignee' | 'sort'>> {
  const counts = useApi('countCases', {}).data?.[type];
  const assignees = useApi('listAssignees', { query: {} }).data?.items ?? [];
  const counted = (view: 'mine' | 'due'): string =>
    counts ? `${views[view]} (${number(counts[view])})` : views[view];
  const other = order === 'oldest' ? 'newest' : 'oldest';
  return {
    view: {
      key: 'view',
      label: t.view,
      control: { mine: counted('mine'), due: counted('due'), unassigned: views.unassigned },
    },
    assignee: {
      key: 'assignee',
      label: caseTerms.assignee,
      control: assignees.map(({ username, displayName }) => [username, displayName] as const),
    },
    sort: {
      key: 'sort',
      label: t.sort,
      unset: orders[order],
      control: { [other]: orders[other], due: orders.due },
    },
  };
}

export function caseColumn(): Column<{ case?: CaseSummary }> {
  return {
    head: caseTerms.case,
    kind: 'tight',
    cell: (item) => item.case && <CaseCell summary={item.case} />,
  };
}

function CaseCell({ summary }: { summary: CaseSummary }): ReactElement {
  const { assignee, ageDays, daysLeft, noteCount } = summary;
  return (
    <>
      {assignee && (
        <div>
          <Clipped text={assignee.displayName} />
        </div>
      )}
      <DaysLeft days={daysLeft} />
      {ageDays !== null && <div className="muted minor">{caseTerms.age(ageDays)}</div>}
      {noteCount > 0 && <div className="muted minor">{caseTerms.notes(noteCount)}</div>}
    </>
  );
}

export function DaysLeft({ days }: { days: number | null }): ReactNode {
  if (days === null) return null;
  return <Badge tone={days < 0 ? 'bad' : days === 0 ? 'warn' : 'neutral'}>{caseTerms.daysLeft(days)}</Badge>;
}
