import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { hasCode } from '../api/client.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { ErrorNotice } from './notice.js';

const t = texts({
  retry: ['Erneut versuchen', 'Try again'],
  stale: ['Angezeigt wird der zuletzt geladene Stand.', 'What you see is the last state that was loaded.'],
});

interface Props<Data> {
  readonly query: Pick<UseQueryResult<Data>, 'data' | 'error'> & { refetch(): Promise<unknown> };
  readonly children: (data: Data) => ReactNode;
}

/** A query's data, or that it is loading, or why it failed. Data that could not be refreshed stays, and says so. */
export function Loaded<Data>({ query, children }: Props<Data>): ReactElement {
  const { data, error } = query;
  const passing = hasCode(error, 'unavailable') || hasCode(error, 'internal');
  return (
    <>
      <ErrorNotice error={error}>
        {data !== undefined && <p>{t.stale}</p>}
        {passing && (
          <button type="button" className="small" onClick={() => void query.refetch()}>
            {t.retry}
          </button>
        )}
      </ErrorNotice>
      {data === undefined ? !error && <Skeleton /> : children(data)}
    </>
  );
}

function Skeleton(): ReactElement {
  return (
    <div className="skeleton" role="status" aria-busy="true" aria-label={terms.loading}>
      <span />
      <span />
      <span />
    </div>
  );
}
