import { useLayoutEffect, useState, type ReactElement } from 'react';
import { useSessionQuery } from './api/queries.js';
import { Pages } from './pages.js';
import { language, theme, usePreference } from './preferences.js';
import { LoginPage } from './session/login-page.js';
import { SessionContext } from './session/session.js';
import { Shell } from './shell/shell.js';
import { Loaded } from './ui/loaded.js';
import { OverlayHost } from './ui/overlays.js';

export function App(): ReactElement {
  const [lang, scheme] = [usePreference(language), usePreference(theme)];
  useLayoutEffect(() => {
    document.documentElement.lang = lang;
    document.documentElement.dataset.theme = scheme;
  }, [lang, scheme]);

  const query = useSessionQuery();
  const session = query.data;
  const [wasIn, setWasIn] = useState(false);
  if (session && !wasIn) setWasIn(true);

  if (session === null) return <LoginPage ended={wasIn} />;
  if (!session) {
    return (
      <main className="login">
        <Loaded query={query}>{() => null}</Loaded>
      </main>
    );
  }
  return (
    <SessionContext key={session.username} value={session}>
      <OverlayHost>
        <Shell>
          <Pages />
        </Shell>
      </OverlayHost>
    </SessionContext>
  );
}
