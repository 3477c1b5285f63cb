import {
  MutationCache,
  notifyManager,
  QueryCache,
  QueryClient,
  useQuery,
  type UseQueryOptions,
  type UseQueryResult,
} from '@tanstack/react-query';
import { call, hasCode, setCsrfToken, type Answer, type Ask } from './client.js';
import type { RouteName, Session } from './contract.js';

/** How often an open page looks for news. */
export const REFRESH_MS = 30_000;
/** The same, while the server works on what the page shows. */
export const WATCH_MS = 1500;

/** For what writes an audit entry when it is read: only a person's own step asks again, and nothing is kept. */
export const AUDITED = { staleTime: Infinity, gcTime: 0, refetchInterval: false, retry: false } as const;

/** For a step after which nothing that is shown needs to be read again. */
export const NO_REFRESH = { meta: { refresh: false } };

const SESSION = ['session'];

// By default the page learns by a timer that a step has begun, and a second click or key can come before that.
notifyManager.setScheduler(queueMicrotask);

export const queryClient = new QueryClient({
  queryCache: new QueryCache({ onError: leaveIfLoggedOut }),
  mutationCache: new MutationCache({
    onError: leaveIfLoggedOut,
    // Also after a failure: if someone else was first, the page is out of date.
    onSettled: (_data, _error, _values, _result, { meta }): void => {
      if (meta?.refresh !== false) refresh();
    },
  }),
  defaultOptions: {
    // The browser's idea of being offline says nothing about a server in the same building.
    mutations: { networkMode: 'always', gcTime: 0 },
    queries: {
      networkMode: 'always',
      refetchInterval: REFRESH_MS,
      refetchOnReconnect: true,
      retry: (failures, error) => failures < 1 && hasCode(error, 'unavailable'),
    },
  },
});

/** A first read that is still on its way would pass for the new one, though it may be older than the step. */
function refresh(): void {
  void queryClient.cancelQueries({ predicate: (query) => !query.isStatic() });
  void queryClient.invalidateQueries();
}

/** Only once: a further refusal would take away what the login page is loading by then. */
function leaveIfLoggedOut(error: Error): void {
  if (hasCode(error, 'unauthenticated') && queryClient.getQueryData(SESSION) !== null) setSession(null);
}

/** Nothing that one user has read stays for the next. */
export function setSession(session: Session | null): void {
  // An answer that is still on its way speaks of the session before.
  void queryClient.cancelQueries({ queryKey: SESSION });
  setCsrfToken(session?.csrfToken ?? '');
  queryClient.setQueryData(SESSION, session);
  queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== SESSION[0] });
}

async function readSession({ signal }: { signal: AbortSignal }): Promise<Session | null> {
  try {
    const session = await call('getSession', {}, { signal });
    setCsrfToken(session.csrfToken ?? '');
    return session;
  } catch (error) {
    if (hasCode(error, 'unauthenticated')) return null;
    throw error;
  }
}

export function useSessionQuery(): UseQueryResult<Session | null> {
  return useQuery({ queryKey: SESSION, queryFn: readSession, refetchInterval: false });
}

export function useApi<Name extends RouteName>(
  name: Name,
  ask: Ask<Name>,
  options?: Omit<UseQueryOptions<Answer<Name>>, 'queryKey' | 'queryFn'>,
): UseQueryResult<Answer<Name>> {
  return useQuery({ queryKey: [name, ask], queryFn: () => call(name, ask), ...options });
}
