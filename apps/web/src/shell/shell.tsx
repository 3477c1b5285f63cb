import { useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { texts } from '../i18n/texts.js';
import { SearchContext, type Search } from '../people/search.js';
import { useOverlays } from '../ui/overlays.js';
import { CrashGuard } from './crash-guard.js';
import { HelpDialog } from './help-dialog.js';
import { useShortcuts } from './keyboard.js';
import { Navigation } from './navigation.js';
import { TopBar } from './top-bar.js';

const t = texts({ skip: ['Zum Inhalt', 'Skip to the content'] });

export function Shell({ children }: { children: ReactNode }): ReactElement {
  const { open } = useOverlays();
  const { pathname, key } = useLocation();
  const navigate = useNavigate();
  const [search, setSearch] = useState<Search>();
  const [menuOpen, setMenuOpen] = useState(false);
  const main = useRef<HTMLElement>(null);
  const showHelp = (): void => open(<HelpDialog />);
  useShortcuts(showHelp);

  // As after a page load, reading starts at the top, unless the page has put the focus somewhere itself.
  useEffect(() => {
    scrollTo(0, 0);
    if (!main.current?.contains(document.activeElement)) main.current?.focus({ preventScroll: true });
  }, [pathname]);

  // The key changes with every link that is followed, even a link to the page that is shown.
  useEffect(() => setMenuOpen(false), [key]);

  function find(text: string): void {
    setSearch({ text });
    void navigate('/people');
  }

  return (
    <div className={menuOpen ? 'shell menu-open' : 'shell'}>
      <a className="skip button" href="#content">
        {t.skip}
      </a>
      <Navigation menuOpen={menuOpen} setMenuOpen={setMenuOpen} />
      <TopBar onSearch={find} onHelp={showHelp} />
      <main id="content" ref={main} tabIndex={-1}>
        <SearchContext value={{ search, setSearch }}>
          <CrashGuard key={pathname}>{children}</CrashGuard>
        </SearchContext>
      </main>
    </div>
  );
}
