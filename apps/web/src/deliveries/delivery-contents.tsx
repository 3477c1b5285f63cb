import { useInfiniteQuery, type InfiniteData, type UseInfiniteQueryResult } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { call } from '../api/client.js';
import type { DeliveryDetail, ManualReport, Page, Report, ReportOrigin } from '../api/contract.js';
import { AUDITED } from '../api/queries.js';
import { counted, date, number, writtenDay } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { labels, texts } from '../i18n/texts.js';
import { fullName } from '../people/name.js';
import { StepDetails, StepLink, fieldNames, isManual, nameAuthors } from '../reports/manual-step.js';
import { Loaded } from '../ui/loaded.js';
import { Facts } from '../ui/page.js';
import { Iban } from '../ui/values.js';

const kinds = texts({
  iban: (n: number) => [
    counted(n, 'IBAN-Meldung', 'IBAN-Meldungen'),
    counted(n, 'IBAN report', 'IBAN reports'),
  ],
  leermeldung: (n: number) => [
    counted(n, 'Leermeldung', 'Leermeldungen'),
    counted(n, 'Leermeldung', 'Leermeldungen'),
  ],
  storno: (n: number) => [counted(n, 'Storno', 'Stornos'), counted(n, 'Storno', 'Stornos')],
});

const ways = labels<ReportOrigin>({
  file: ['aus einer Datei importiert', 'imported from a file'],
  submission: ['über die API eingereicht', 'submitted by the API'],
  correction: ['von Hand korrigiert', 'corrected by hand'],
  resend: ['erneut gesendet', 'resent'],
  cancellation: ['von Hand angelegt', 'raised by hand'],
  dropout: ['für im Bestand Fehlende angelegt', 'made for people missing from the stock'],
  'new-iban': ['mit neuer IBAN', 'with a new IBAN'],
  entry: ['von Hand erfasst', 'entered by hand'],
});

const t = texts({
  changed: ['Geänderte Felder', 'Changed fields'],
  reports: ['meldet', 'reports'],
  cancels: ['storniert', 'cancels'],
  earlier: ['Davor: ', 'Before that: '],
  shown: (n: number, of: number) => [
    `${number(n)} von ${number(of)} angezeigt`,
    `${number(n)} of ${number(of)} shown`,
  ],
  more: ['Weitere laden', 'Load more'],
});

interface Props {
  readonly delivery: DeliveryDetail;
}

const total = (parts: DeliveryDetail['contents']): number => parts.reduce((sum, { count }) => sum + count, 0);

export const countKind = ({ contents }: DeliveryDetail, wanted: Report['kind']): number =>
  total(contents.filter(({ kind }) => kind === wanted));

export const countManual = ({ contents }: DeliveryDetail): number =>
  total(contents.filter(({ origin }) => isManual(origin)));

/** Such as "3 IBAN-Meldungen, 24 Stornos". */
export function nameContents(delivery: DeliveryDetail): string {
  const held = [...new Set(delivery.contents.map(({ kind }) => kind))];
  return held.map((kind) => kinds[kind](countKind(delivery, kind))).join(', ');
}

/** The counts by kind and origin. */
export function Contents({ delivery: { contents, changedFields } }: Props): ReactElement {
  const fields = changedFields.map(({ field, count }) => `${fieldNames[field]} (${number(count)})`);
  return (
    <Facts
      facts={[
        ...contents.map(({ kind, origin, count }) => [kinds[kind](count), ways[origin]] as const),
        [t.changed, fields.join(', ')],
      ]}
    />
  );
}

/** The page and the dialog share one reading. Each reading is audited, and a delivery's reports never change. */
export function useManualReports(
  delivery: DeliveryDetail,
): UseInfiniteQueryResult<InfiniteData<Page<ManualReport>>> {
  const { id } = delivery;
  return useInfiniteQuery({
    ...AUDITED,
    staleTime: 'static',
    enabled: countManual(delivery) > 0,
    queryKey: ['listManualReports', id],
    queryFn: ({ pageParam: cursor }) => call('listManualReports', { params: { id }, query: { cursor } }),
    initialPageParam: '',
    getNextPageParam: (page) => page.nextCursor,
  });
}

/** Every report that a person made, with author, reason, and old beside new. */
export function ManualReports({ delivery }: Props): ReactElement {
  const query = useManualReports(delivery);
  const reports = query.data?.pages.flatMap(({ items }) => items) ?? [];
  return (
    <Loaded query={query}>
      {() => (
        <>
          <ul className="manual-reports">
            {reports.map((report) => (
              <Entry key={report.id} report={report} />
            ))}
          </ul>
          {query.hasNextPage && (
            <div className="list-foot">
              <span className="muted">{t.shown(reports.length, countManual(delivery))}</span>
              <button
                type="button"
                className="small"
                aria-busy={query.isFetchingNextPage}
                onClick={() => void query.fetchNextPage({ cancelRefetch: false })}
              >
                {t.more}
              </button>
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}

function Entry({ report }: { report: ManualReport }): ReactElement {
  const { id, kind, idNr, birthDate, iban, reason, steps } = report;
  return (
    <li>
      <div>
        <p>
          <strong>{fullName(report)}</strong> ·{' '}
          <Link className="number" to={`/reports/${id}`}>
            {terms.reportNo(id)}
          </Link>
        </p>
        <p className="muted minor">
          {[idNr && `IdNr ${idNr}`, birthDate && writtenDay(birthDate)].filter(Boolean).join(' · ')}
        </p>
        {(iban ?? reason) && (
          <p className="minor">
            <span className="muted">{kind === 'storno' ? t.cancels : t.reports}</span>{' '}
            {iban ? <Iban value={iban} /> : `Leermeldung ${reason}`}
          </p>
        )}
      </div>
      <div>
        {steps.map((step, at) => (
          <div key={step.reportId}>
            <p>
              {at > 0 && t.earlier}
              <StepLink step={step} />
              <span className="muted">
                {' · '}
                {nameAuthors([step.author])} · {date(step.at, 'minute')}
              </span>
            </p>
            <StepDetails step={step} />
          </div>
        ))}
      </div>
    </li>
  );
}
