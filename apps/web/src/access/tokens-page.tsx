import type { ReactElement } from 'react';
import { TOKEN_STATE_NAMES, API_ROOT, type Token } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { labels, texts } from '../i18n/texts.js';
import { List } from '../list/list.js';
import { nameRoles, useSession } from '../session/session.js';
import { Badge } from '../ui/badge.js';
import { DialogButton } from '../ui/dialog.js';
import { Page } from '../ui/page.js';
import { Time } from '../ui/values.js';
import { MelderNames } from './melder-boxes.js';
import { NewTokenDialog, RevokeDialog, tokenTerms } from './token-dialogs.js';

const t = texts({
  lead: [
    'Mit einem Token ruft ein Programm die API in Ihrem Namen auf.',
    'With a token, a program calls the API in your name.',
  ],
  docs: ['API-Dokumentation', 'API documentation'],
  owner: ['Inhaber', 'Owner'],
  lastUsed: ['Zuletzt benutzt', 'Last used'],
  expires: ['Läuft ab', 'Expires'],
  none: ['Noch keine Token', 'No tokens yet'],
});

const states = labels<Token['state']>(TOKEN_STATE_NAMES);

export function TokensPage(): ReactElement {
  const { username, roles, reporters } = useSession();
  const mayRevoke = ({ state, owner }: Token): boolean =>
    state === 'active' && (owner === username || roles.includes('admin'));
  return (
    <Page
      title={terms.tokens}
      lead={t.lead}
      actions={
        <>
          <a className="button" href={`${API_ROOT}/docs`}>
            {t.docs}
          </a>
          <DialogButton className="primary" dialog={<NewTokenDialog />}>
            {tokenTerms.create}
          </DialogButton>
        </>
      }
    >
      <List
        name={terms.tokens}
        route="listTokens"
        exportRoute="exportTokens"
        empty={{ icon: 'key', title: t.none }}
        filters={[{ key: 'state', label: terms.state, control: states }]}
        columns={[
          { head: terms.name, cell: ({ name }) => name },
          { head: t.owner, cell: ({ owner }) => owner },
          { head: terms.roles, cell: (token) => nameRoles(token.roles) },
          reporters.length > 0 && {
            head: terms.reporter,
            cell: ({ reporterIds }) => <MelderNames limit={reporterIds} />,
          },
          { head: t.lastUsed, cell: ({ lastUsedAt }) => <Time at={lastUsedAt} /> },
          { head: t.expires, cell: ({ expiresAt }) => <Time at={expiresAt} style="day" /> },
          {
            head: terms.state,
            cell: ({ state }) => (
              <Badge tone={state === 'active' ? 'good' : 'neutral'}>{states[state]}</Badge>
            ),
          },
          {
            head: terms.actions,
            kind: 'controls',
            cell: (token) =>
              mayRevoke(token) && (
                <DialogButton className="small" dialog={<RevokeDialog token={token} />}>
                  {tokenTerms.revoke}
                </DialogButton>
              ),
          },
        ]}
      />
    </Page>
  );
}
