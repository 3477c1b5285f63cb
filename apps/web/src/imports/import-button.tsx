import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { texts } from '../i18n/texts.js';
import { useMay } from '../session/session.js';
import { Icon } from '../ui/icon.js';

export const importTerms = texts({
  title: ['Meldungen importieren', 'Import reports'],
  stock: ['Gesamtbestand', 'Full export'],
  unchanged: ['Unverändert', 'Unchanged'],
  known: ['Schon bearbeitet oder in Prüfung', 'Settled or in review already'],
});

export function ImportButton(): ReactNode {
  return (
    useMay()('importReports') && (
      <Link className="button primary" to="/imports/new">
        <Icon name="upload" /> {importTerms.title}
      </Link>
    )
  );
}
