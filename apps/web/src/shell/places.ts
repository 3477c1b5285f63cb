import type { RouteName } from '../api/contract.js';
import type { terms } from '../i18n/terms.js';
import { useMay } from '../session/session.js';
import type { IconName } from '../ui/icon.js';

export const GROUPS = ['today', 'reporting', 'accounts', 'administration'] as const;

export interface Place {
  readonly group: (typeof GROUPS)[number];
  readonly name: keyof typeof terms;
  readonly path: string;
  readonly icon: IconName;
  /** Pressed after g. */
  readonly key: string;
  /** Only for those who may call this. */
  readonly needs?: RouteName;
}

// prettier-ignore
const PLACES = [
  { group: 'today',          name: 'overview',    path: '/',            icon: 'overview', key: 'o' },
  { group: 'today',          name: 'review',      path: '/review',      icon: 'review',   key: 'q' },
  { group: 'reporting',      name: 'people',      path: '/people',      icon: 'person',   key: 'p' },
  { group: 'reporting',      name: 'reports',     path: '/reports',     icon: 'file',     key: 'r' },
  { group: 'reporting',      name: 'deliveries',  path: '/deliveries',  icon: 'send',     key: 'd' },
  { group: 'reporting',      name: 'imports',     path: '/imports',     icon: 'upload',   key: 'i' },
  { group: 'accounts',       name: 'conversions', path: '/conversions', icon: 'convert',  key: 'c', needs: 'listConversions' },
  { group: 'accounts',       name: 'check',       path: '/check',       icon: 'good',     key: 'k' },
  { group: 'accounts',       name: 'payments',    path: '/payments',    icon: 'money',    key: 'z', needs: 'listPaymentFiles' },
  { group: 'accounts',       name: 'directory',   path: '/directory',   icon: 'bank',     key: 'b' },
  { group: 'administration', name: 'audit',       path: '/audit',       icon: 'shield',   key: 'a', needs: 'listAudit' },
  { group: 'administration', name: 'users',       path: '/users',       icon: 'users',    key: 'u', needs: 'listUsers' },
  { group: 'administration', name: 'tokens',      path: '/tokens',      icon: 'key',      key: 't' },
] as const satisfies readonly Place[];

/** Where this user can go, by the navigation or by key. */
export function usePlaces(): (typeof PLACES)[number][] {
  const may = useMay();
  return PLACES.filter(({ needs }: Place) => !needs || may(needs));
}
