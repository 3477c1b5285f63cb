import { useMutation } from '@tanstack/react-query';
import type { ReactElement, SubmitEvent } from 'react';
import { Link, useMatch } from 'react-router';
import { call } from '../api/client.js';
import { NO_REFRESH } from '../api/queries.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { useSession } from '../session/session.js';
import { Badge } from '../ui/badge.js';
import { textOf } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { ErrorNotice } from '../ui/notice.js';
import { LanguageSwitch } from './language-switch.js';

const t = texts({
  search: ['Person suchen', 'Find a person'],
  searchBy: ['Name, IdNr, IBAN oder Ordnungsbegriff', 'Name, IdNr, IBAN or reference'],
  test: ['Testumgebung', 'Test environment'],
  help: ['Tastenkürzel', 'Keyboard shortcuts'],
  logout: ['Abmelden', 'Log out'],
});

interface Props {
  readonly onSearch: (text: string) => void;
  readonly onHelp: () => void;
}

export function TopBar({ onSearch, onHelp }: Props): ReactElement {
  const { displayName, environment } = useSession();
  const searching = useMatch('/people');
  // A new page load leaves nothing of this user's in memory.
  const logout = useMutation({
    mutationFn: () => call('logout', {}),
    onSuccess: () => location.assign('/'),
    ...NO_REFRESH,
  });

  function search(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    onSearch(textOf(new FormData(event.currentTarget), 'text'));
    event.currentTarget.reset();
  }

  return (
    <header className="top-bar">
      {!searching && (
        <form role="search" onSubmit={search}>
          <Icon name="search" />
          <input
            name="text"
            data-search
            aria-label={t.search}
            placeholder={t.searchBy}
            autoComplete="off"
            spellCheck={false}
            required
            minLength={2}
            maxLength={200}
          />
          <kbd aria-hidden="true">/</kbd>
        </form>
      )}
      {environment === 'TEST' && <Badge tone="info">{t.test}</Badge>}
      <div className="actions">
        <LanguageSwitch />
        <button type="button" className="quiet" aria-label={t.help} title={t.help} onClick={onHelp}>
          <Icon name="help" />
        </button>
        <Link className="button quiet" to="/account" title={terms.account}>
          <Icon name="person" /> <span className="clipped">{displayName}</span>
        </Link>
        <button
          type="button"
          className="quiet"
          aria-label={t.logout}
          title={t.logout}
          onClick={() => logout.mutate()}
        >
          <Icon name="logout" />
        </button>
      </div>
      <ErrorNotice error={logout.error} />
    </header>
  );
}
