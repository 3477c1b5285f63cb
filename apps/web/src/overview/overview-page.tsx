import { keepPreviousData } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { useSearchParams } from 'react-router';
import { REFRESH_MS, useApi, WATCH_MS } from '../api/queries.js';
import { date, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { StateTally } from '../reports/report-state.js';
import { useReporters } from '../session/reporters.js';
import { useMay, useSession } from '../session/session.js';
import { Loaded } from '../ui/loaded.js';
import { Page, Panel } from '../ui/page.js';
import { Segments } from '../ui/segments.js';
import { AnswersChart } from './answers-chart.js';
import { AttentionPanel } from './attention-panel.js';
import { JobsPanel } from './jobs-panel.js';
import { ValidityPanel } from './validity-panel.js';

const PERIODS = [7, 30, 90, 365];

const t = texts({
  asOf: (time: string) => [`Stand ${time} Uhr`, `As of ${time}, Berlin time`],
  limited: (names: string) => [
    `Ihr Zugang ist beschränkt auf: ${names}`,
    `Your access is limited to: ${names}`,
  ],
  byState: ['Meldungen nach Status', 'Reports by state'],
  total: (n: number) => [`${number(n)} insgesamt`, `${number(n)} in all`],
  answers: ['Antworten des BZSt', 'Answers from the BZSt'],
  period: ['Zeitraum', 'Period'],
  days: (n: number) => [`${n} Tage`, `${n} days`],
});

export function OverviewPage(): ReactElement {
  const may = useMay();
  const { reporterIds } = useSession();
  const { nameOf } = useReporters();
  const [search, setSearch] = useSearchParams();
  const days = PERIODS.find((period) => String(period) === search.get('days')) ?? 30;
  const query = useApi(
    'getOverview',
    { query: { days } },
    {
      placeholderData: keepPreviousData,
      refetchInterval: ({ state }) => (state.data?.jobs.some((job) => job.pending) ? WATCH_MS : REFRESH_MS),
    },
  );
  const readAt = query.dataUpdatedAt > 0 && date(new Date(query.dataUpdatedAt).toISOString(), 'time');

  const periods = (
    <Segments
      name={t.period}
      options={PERIODS.map((period) => [period, t.days(period)])}
      value={days}
      onChange={(period) => setSearch({ days: String(period) }, { replace: true })}
    />
  );

  return (
    <Page
      title={terms.overview}
      lead={reporterIds ? t.limited(reporterIds.map(nameOf).join(', ')) : undefined}
      actions={readAt && <span className="muted">{t.asOf(readAt)}</span>}
    >
      <Loaded query={query}>
        {(overview) => (
          <>
            <AttentionPanel attention={overview.attention} />
            <div className="split">
              <Panel title={t.answers} aside={periods}>
                <AnswersChart answers={overview.answers} returnCodes={overview.returnCodes} />
              </Panel>
              <Panel
                title={t.byState}
                aside={
                  <span className="muted">
                    {t.total(overview.states.reduce((sum, { count }) => sum + count, 0))}
                  </span>
                }
              >
                <StateTally states={overview.states} />
              </Panel>
              {may('listJobs') && <JobsPanel jobs={overview.jobs} />}
              <ValidityPanel directory={overview.directory} certificate={overview.certificate} />
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}
