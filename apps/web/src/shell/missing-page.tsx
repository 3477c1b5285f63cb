import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { texts } from '../i18n/texts.js';
import { Empty, Page } from '../ui/page.js';

const t = texts({
  title: ['Seite nicht verfügbar', 'Page not available'],
  why: [
    'Diese Seite gibt es nicht, oder Ihr Zugang erlaubt sie nicht.',
    'There is no such page, or your access does not allow it.',
  ],
  home: ['Zur Übersicht', 'To the overview'],
});

export function MissingPage(): ReactElement {
  return (
    <Page title={t.title}>
      <div className="panel">
        <Empty icon="help" title={t.why}>
          <Link to="/">{t.home}</Link>
        </Empty>
      </div>
    </Page>
  );
}
