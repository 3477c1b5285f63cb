import type { ReactNode } from 'react';
import { useApi } from '../api/queries.js';
import { say } from '../i18n/texts.js';
import { Notice } from '../ui/notice.js';
import { SubjectLink } from '../ui/subject-link.js';

/** What the review queue holds about the thing on this page. */
export function OpenFindings({ type, id }: { type: string; id: string }): ReactNode {
  const { data } = useApi('listFindings', { query: { subjectType: type, subjectId: id } });
  return data?.items.map((finding) => (
    <Notice key={finding.id} tone="warn" title={say(finding.explanation.cause)}>
      <p>
        {say(finding.explanation.nextStep)} <SubjectLink type="finding" id={finding.id} />
      </p>
    </Notice>
  ));
}
