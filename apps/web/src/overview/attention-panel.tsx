import type { ReactElement } from 'react';
import { Link } from 'react-router';
import type { Attention, CauseCount } from '../api/contract.js';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { Figures } from '../ui/figures.js';
import { Empty, Panel } from '../ui/page.js';
import { Cause } from '../ui/values.js';

/** Of each queue, so that one overdue delivery is not buried under a thousand typing errors. */
const MAX_CAUSES = 2;

const t = texts({
  title: ['Zu erledigen', 'Needs attention'],
  releases: ['Lieferungen zur Freigabe', 'Deliveries to release'],
  rejected: ['Vom BZSt abgelehnt', 'Rejected by the BZSt'],
  invalid: ['Ungültige Meldungen', 'Invalid reports'],
  findings: ['Offene Befunde', 'Open findings'],
  causes: ['Häufigste Ursachen', 'Most frequent causes'],
  open: ['Zur Prüfliste', 'To the review queue'],
  nothing: ['Alles erledigt', 'All clear'],
  nothingWaits: [
    'Keine Meldung, kein Befund und keine Lieferung wartet auf Sie.',
    'No report, finding or delivery is waiting for you.',
  ],
});

export function AttentionPanel({ attention }: { attention: Attention }): ReactElement {
  const { releases, rejected, invalid, findings } = attention;
  if (releases + rejected + invalid + findings === 0) {
    return (
      <Panel title={t.title}>
        <Empty icon="good" title={t.nothing}>
          {t.nothingWaits}
        </Empty>
      </Panel>
    );
  }
  const causes = [
    ...linked(attention.rejectedBy, '/review?state=rejected&returnCode='),
    ...linked(attention.invalidBy, '/review?state=invalid&fault='),
    ...linked(attention.findingsBy, '/review/findings?kind='),
  ];
  return (
    <Panel title={t.title} aside={<Link to="/review">{t.open}</Link>}>
      <Figures
        figures={[
          { name: t.rejected, value: rejected, tone: 'bad', to: '/review?state=rejected' },
          { name: t.invalid, value: invalid, tone: 'warn', to: '/review?state=invalid' },
          { name: t.findings, value: findings, tone: 'warn', to: '/review/findings' },
          { name: t.releases, value: releases, tone: 'warn', to: '/review/releases' },
        ]}
      />
      {causes.length > 0 && (
        <Table
          name={t.causes}
          rows={causes}
          columns={[
            { head: terms.count, kind: 'figure', cell: ({ count }) => <strong>{number(count)}</strong> },
            {
              head: t.causes,
              kind: 'prose',
              cell: (cause) => (
                <Link className="plain" to={cause.to}>
                  <Cause of={cause} />
                </Link>
              ),
            },
            {
              head: terms.nextStep,
              kind: 'prose',
              cell: ({ nextStep }) => <span className="muted">{say(nextStep)}</span>,
            },
          ]}
        />
      )}
    </Panel>
  );
}

function linked(causes: readonly CauseCount[], path: string): (CauseCount & { to: string })[] {
  return causes
    .slice(0, MAX_CAUSES)
    .map((cause) => ({ ...cause, to: path + encodeURIComponent(cause.code) }));
}
