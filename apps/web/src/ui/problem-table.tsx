import type { ReactElement } from 'react';
import { SEVERITY_NAMES, type Problem } from '../api/contract.js';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { labels, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { Badge } from './badge.js';
import { ProblemText } from './notice.js';
import { Panel } from './page.js';

const t = texts({
  title: ['Fehler und Hinweise', 'Problems'],
  omitted: (n: number) => [`${number(n)} weitere sind nicht aufgeführt`, `${number(n)} more are not listed`],
});

export const severities = labels<Problem['severity']>(SEVERITY_NAMES);

export function SeverityBadge({ severity }: Pick<Problem, 'severity'>): ReactElement {
  const tone = ({ error: 'bad', warning: 'warn', info: 'info' } as const)[severity];
  return <Badge tone={tone}>{severities[severity]}</Badge>;
}

interface Props {
  readonly problems: readonly Problem[];
  readonly omitted?: number;
}

export function ProblemTable({ problems, omitted = 0 }: Props): ReactElement | null {
  if (problems.length === 0) return null;
  return (
    <Panel title={t.title} aside={omitted > 0 && <span className="muted">{t.omitted(omitted)}</span>}>
      <ProblemRows problems={problems} />
    </Panel>
  );
}

export function ProblemRows({ problems }: Pick<Props, 'problems'>): ReactElement {
  return (
    <Table
      name={t.title}
      rows={problems}
      columns={[
        problems.some(({ line }) => line !== null) && {
          head: terms.line,
          kind: 'figure',
          cell: ({ line }) => line,
        },
        { head: terms.kind, kind: 'tight', cell: ({ severity }) => <SeverityBadge severity={severity} /> },
        problems.some(({ field }) => field) && {
          head: terms.field,
          kind: 'tight',
          cell: ({ field }) => field,
        },
        { head: terms.causeAndStep, cell: (problem) => <ProblemText problem={problem} /> },
      ]}
    />
  );
}
