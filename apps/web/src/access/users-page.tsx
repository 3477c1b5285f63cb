import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { List } from '../list/list.js';
import { nameRoles, roleNames, sourceNames, useMay, useSession } from '../session/session.js';
import { Badge } from '../ui/badge.js';
import { DialogButton } from '../ui/dialog.js';
import { Page } from '../ui/page.js';
import { Time } from '../ui/values.js';
import { MelderNames } from './melder-boxes.js';
import { EditUserDialog, NewUserDialog, userTerms } from './user-dialogs.js';

const t = texts({
  role: ['Rolle', 'Role'],
  login: ['Anmeldung', 'Login'],
  lastLogin: ['Zuletzt angemeldet', 'Last login'],
  active: ['Aktiv', 'Active'],
  disabled: ['Gesperrt', 'Disabled'],
  edit: ['Bearbeiten', 'Edit'],
  trail: ['Im Protokoll anzeigen', 'Show in the audit trail'],
  none: ['Keine Benutzer', 'No users'],
});

export function UsersPage(): ReactElement {
  const may = useMay();
  const { reporters } = useSession();
  return (
    <Page
      title={terms.users}
      actions={
        may('createUser') && (
          <DialogButton className="primary" dialog={<NewUserDialog />}>
            {userTerms.create}
          </DialogButton>
        )
      }
    >
      <List
        name={terms.users}
        route="listUsers"
        exportRoute="exportUsers"
        empty={{ icon: 'users', title: t.none }}
        filters={[{ key: 'role', label: t.role, control: roleNames }]}
        columns={[
          {
            head: terms.username,
            cell: ({ username }) => (
              <Link to={`/audit?actor=${encodeURIComponent(username)}`} title={t.trail}>
                {username}
              </Link>
            ),
          },
          { head: terms.name, cell: ({ displayName }) => displayName },
          { head: terms.roles, cell: ({ roles }) => nameRoles(roles) },
          reporters.length > 0 && {
            head: terms.reporter,
            cell: ({ reporterIds }) => <MelderNames limit={reporterIds} />,
          },
          { head: t.login, minor: true, cell: ({ source }) => sourceNames[source] },
          { head: t.lastLogin, cell: ({ lastLoginAt }) => <Time at={lastLoginAt} /> },
          {
            head: terms.state,
            cell: ({ disabled }) => (
              <Badge tone={disabled ? 'neutral' : 'good'}>{disabled ? t.disabled : t.active}</Badge>
            ),
          },
          may('changeUser') && {
            head: terms.actions,
            kind: 'controls',
            cell: (user) => (
              <DialogButton className="small" data-key="e" dialog={<EditUserDialog user={user} />}>
                {t.edit}
              </DialogButton>
            ),
          },
        ]}
      />
    </Page>
  );
}
