import { createContext, use } from 'react';
import {
  LOGIN_SOURCE_NAMES,
  ROLE_NAMES,
  routes,
  type Role,
  type Route,
  type RouteName,
  type Session,
} from '../api/contract.js';
import { labels } from '../i18n/texts.js';

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error('there is no session outside the shell');
  return session;
}

/** Whether the server would let this user call a route. Controls show by this, so the two cannot differ. */
export function useMay(): (name: RouteName) => boolean {
  const session = useSession();
  return (name) => {
    const { roles, limited }: Route = routes[name];
    if (limited === 'refused' && session.reporterIds) return false;
    return roles === 'public' || roles.some((role) => session.roles.includes(role));
  };
}

export const roleNames = labels<Role>(ROLE_NAMES);

export function nameRoles(roles: readonly Role[]): string {
  return roles.map((role) => roleNames[role]).join(', ');
}

export const sourceNames = labels<Session['source']>(LOGIN_SOURCE_NAMES);
