import type { ReactElement } from 'react';
import { NavLink } from 'react-router';
import { useApi } from '../api/queries.js';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { Icon } from '../ui/icon.js';
import { Brand } from './brand.js';
import { GROUPS, usePlaces } from './places.js';

const t = texts({
  navigation: ['Hauptnavigation', 'Main navigation'],
  menu: ['Menü', 'Menu'],
  reporting: ['Meldewesen', 'Reporting'],
  accounts: ['Konten', 'Accounts'],
  administration: ['Verwaltung', 'Administration'],
});

interface Props {
  /** On a phone, the places and the account's controls show only while the menu is open. */
  readonly menuOpen: boolean;
  readonly setMenuOpen: (open: boolean) => void;
}

export function Navigation({ menuOpen, setMenuOpen }: Props): ReactElement {
  const places = usePlaces();
  const { data } = useApi('getAttention', {});
  const waiting = data?.total ?? 0;
  return (
    <nav className="navigation" aria-label={t.navigation}>
      <button
        type="button"
        className="menu quiet"
        aria-label={t.menu}
        aria-expanded={menuOpen}
        onClick={() => setMenuOpen(!menuOpen)}
      >
        <Icon name={menuOpen ? 'cross' : 'menu'} />
      </button>
      <Brand />
      {GROUPS.map((group) => (
        <div key={group} className="places">
          {group !== 'today' && <p>{t[group]}</p>}
          {places
            .filter((place) => place.group === group)
            .map(({ name, path, icon }) => (
              <NavLink key={path} to={path} title={terms[name]}>
                <Icon name={icon} />
                <span className="place">{terms[name]}</span>
                {name === 'review' && waiting > 0 && <span className="count warn">{number(waiting)}</span>}
              </NavLink>
            ))}
        </div>
      ))}
    </nav>
  );
}
