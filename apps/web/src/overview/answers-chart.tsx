import type { ReactElement } from 'react';
import type { Overview } from '../api/contract.js';
import { date, number } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { Empty } from '../ui/page.js';
import { Tally } from '../ui/tally.js';
import { Cause } from '../ui/values.js';
import { Bars, type Series } from './bars.js';

/** The style sheet has this many colours for series. Rarer codes share a grey. */
const COLOURS = 5;

const t = texts({
  accepted: ['Angenommen je Tag', 'Accepted per day'],
  rejected: ['Abgelehnt je Tag', 'Rejected per day'],
  none: ['Keine Antworten in diesem Zeitraum', 'No answers in this period'],
  table: ['Werte als Tabelle', 'The figures as a table'],
  day: ['Tag', 'Day'],
});

/** Rejections are few beside acceptances, so each has a scale of its own. */
export function AnswersChart({
  answers,
  returnCodes,
}: Pick<Overview, 'answers' | 'returnCodes'>): ReactElement {
  if (returnCodes.length === 0) return <Empty icon="overview" title={t.none} />;
  const mostFirst = returnCodes.toSorted((a, b) => b.count - a.count);
  const accepted = mostFirst
    .filter((code) => code.accepted)
    .map((code) => ({ ...code, colour: 'good' as const }));
  const rejected = mostFirst
    .filter((code) => !code.accepted)
    .map((code, at) => ({ ...code, colour: colourOf(at) }));
  const all = [...accepted, ...rejected];
  return (
    <>
      <div className="chart">
        <Bars title={t.accepted} days={answers} series={accepted} />
        <Bars title={t.rejected} days={answers} series={rejected} dated />
      </div>
      <Tally bar={false} counts={all.map((code) => ({ ...code, name: <Cause of={code} /> }))} />
      <details>
        <summary>{t.table}</summary>
        <Table
          name={t.table}
          rows={answers.filter(({ counts }) => Object.keys(counts).length > 0).reverse()}
          columns={[
            { head: t.day, cell: ({ day }) => date(day) },
            ...all.map(({ code }) => ({
              head: code,
              kind: 'figure' as const,
              cell: ({ counts }: Overview['answers'][number]) => number(counts[code] ?? 0),
            })),
          ]}
        />
      </details>
    </>
  );
}

function colourOf(rank: number): Series['colour'] {
  return rank < COLOURS ? `series-${rank + 1}` : 'neutral';
}
