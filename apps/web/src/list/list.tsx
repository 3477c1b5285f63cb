import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { call, urlOf, type Answer, type Ask } from '../api/client.js';
import type { Page, RouteName } from '../api/contract.js';
import { REFRESH_MS, WATCH_MS } from '../api/queries.js';
import { counted, number } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import { language } from '../preferences.js';
import { Icon } from '../ui/icon.js';
import { Loaded } from '../ui/loaded.js';
import { Empty, type EmptyProps } from '../ui/page.js';
import { FilterBar, useFilterValues, type Filter } from './filters.js';
import { Table, type Columns } from './table.js';

/** The most ids that the API takes in one request. */
const MAX_CHOSEN = 1000;

const t = texts({
  noMatch: ['Keine Treffer', 'Nothing matches'],
  widen: ['Zu diesen Filtern gibt es keine Einträge.', 'There are no entries for these filters.'],
  entries: (n: number) => [counted(n, 'Eintrag', 'Einträge'), counted(n, 'entry', 'entries')],
  first: (n: number) => [`Die ersten ${number(n)} Einträge`, `The first ${number(n)} entries`],
  firstOf: (n: number, total: number) => [
    `${number(n)} von ${number(total)} Einträgen`,
    `${number(n)} of ${number(total)} entries`,
  ],
  more: ['Weitere laden', 'Load more'],
  export: (format: string) => [`Liste als ${format} exportieren`, `Export the list as ${format}`],
  selection: ['Auswahl', 'Selection'],
  unselect: ['Auswahl aufheben', 'Clear the selection'],
});

type ListName = { [Name in RouteName]: Answer<Name> extends Page<object> ? Name : never }[RouteName];
type RowOf<Name extends ListName> = Answer<Name> extends Page<infer Row extends object> ? Row : never;
type QueryOf<Name extends ListName> = Ask<Name> extends { query: infer Query } ? Query : never;

export interface Bulk<Row> {
  readonly allows: (row: Row) => boolean;
  readonly nameOf: (row: Row) => string;
  readonly actions: (chosen: readonly Row[]) => ReactNode;
}

interface Props<Name extends ListName> {
  readonly name: string;
  readonly route: Name;
  readonly exportRoute: Extract<RouteName, `export${string}`>;
  /** The part of the request that no filter changes. */
  readonly fixed?: Partial<Ask<Name>>;
  readonly filters?: readonly (Filter<keyof QueryOf<Name> & string> | false)[];
  readonly columns: Columns<RowOf<Name>>;
  readonly empty: EmptyProps;
  readonly bulk?: Bulk<RowOf<Name>> | false;
  /** The server is at work on this row, so the list looks again soon. */
  readonly busy?: (row: RowOf<Name>) => boolean;
}

/** The one list: filtered by the URL, paged by the server, and exported as it is filtered. */
export function List<Name extends ListName>(props: Props<Name>): ReactElement {
  const filters = props.filters?.filter((filter) => filter !== false) ?? [];
  const values = useFilterValues(filters);
  const fixed: { query?: object } = props.fixed ?? {};
  const ask = { ...fixed, query: { ...values, ...fixed.query } };
  const filtered = Object.keys(values).length > 0;
  return (
    <div className="list">
      <div className="toolbar">
        <FilterBar filters={filters} />
        <div className="actions">
          <ExportLink route={props.exportRoute} ask={ask} format="csv" label="CSV" />
          <ExportLink route={props.exportRoute} ask={ask} format="xlsx" label="Excel" />
        </div>
      </div>
      <Rows
        key={JSON.stringify([props.route, ask])}
        {...props}
        ask={ask}
        empty={filtered ? { icon: 'search', title: t.noMatch, children: t.widen } : props.empty}
      />
    </div>
  );
}

interface ExportProps {
  readonly route: RouteName;
  readonly ask: { readonly query: object };
  readonly format: 'csv' | 'xlsx';
  readonly label: string;
}

function ExportLink({ route, ask, format, label }: ExportProps): ReactElement {
  const href = urlOf(route, { ...ask, query: { ...ask.query, format, language: language.value } });
  return (
    <a className="button quiet" href={href} download aria-label={t.export(label)}>
      <Icon name="download" /> {label}
    </a>
  );
}

interface PartProps {
  readonly route: ListName;
  readonly ask: { readonly query: object };
  readonly shown: number;
}

/** Counting millions takes a while. So the total has a request of its own, which no timer repeats. */
function PartOfTotal({ route, ask, shown }: PartProps): string {
  const counting = { ...ask, query: { ...ask.query, limit: 1, total: 'true' } } as Ask<ListName>;
  const { data } = useQuery({
    queryKey: [route, 'total', ask],
    queryFn: () => call(route, counting) as Promise<Page<object>>,
    refetchInterval: false,
    refetchOnWindowFocus: false,
  });
  return data?.total !== undefined && data.total > shown ? t.firstOf(shown, data.total) : t.first(shown);
}

function Rows<Name extends ListName>(props: Props<Name> & { ask: { query: object } }): ReactElement {
  const { name, route, ask, columns, empty, bulk, busy } = props;
  const query = useInfiniteQuery({
    queryKey: [route, 'pages', ask],
    queryFn: ({ pageParam: cursor }) =>
      call(route, { ...ask, query: { ...ask.query, cursor } } as Ask<Name>) as Promise<Page<RowOf<Name>>>,
    initialPageParam: '',
    getNextPageParam: (page) => page.nextCursor,
    refetchInterval: ({ state }) =>
      busy && state.data?.pages.some(({ items }) => items.some(busy)) ? WATCH_MS : REFRESH_MS,
  });
  const rows = useMemo(() => query.data?.pages.flatMap(({ items }) => items) ?? [], [query.data]);

  const { isRefetching } = query;
  // Asking for the next page at once would drop a refresh that is on its way, and keep settled rows.
  async function loadMore(): Promise<void> {
    if (isRefetching) await query.refetch({ cancelRefetch: false });
    await query.fetchNextPage({ cancelRefetch: false });
  }

  // Kept by name, so that what someone settles meanwhile drops out by itself.
  const [names, setNames] = useState<ReadonlySet<string>>(new Set());
  const choice = bulk
    ? {
        ...bulk,
        chosen: rows.filter((row) => bulk.allows(row) && names.has(bulk.nameOf(row))),
        choose: (chosen: readonly RowOf<Name>[]) =>
          setNames(new Set(chosen.slice(0, MAX_CHOSEN).map(bulk.nameOf))),
      }
    : undefined;

  return (
    <Loaded query={query}>
      {() =>
        rows.length === 0 ? (
          <Empty {...empty} />
        ) : (
          <>
            <Table name={name} columns={columns} rows={rows} choice={choice} />
            <div className="list-foot">
              <span className="muted">
                {query.hasNextPage ? (
                  <PartOfTotal route={route} ask={ask} shown={rows.length} />
                ) : (
                  t.entries(rows.length)
                )}
              </span>
              {query.hasNextPage && (
                <button
                  type="button"
                  className="small"
                  data-more
                  aria-busy={query.isFetchingNextPage}
                  onClick={() => void loadMore()}
                >
                  {t.more}
                </button>
              )}
            </div>
            {choice && choice.chosen.length > 0 && (
              <div className="bulk" role="group" aria-label={t.selection}>
                {choice.actions(choice.chosen)}
                <button
                  type="button"
                  className="quiet"
                  aria-label={t.unselect}
                  onClick={() => choice.choose([])}
                >
                  <Icon name="cross" />
                </button>
              </div>
            )}
          </>
        )
      }
    </Loaded>
  );
}
