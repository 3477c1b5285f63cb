import { useState, type ReactElement, type SubmitEvent } from 'react';
import { urlOf } from '../api/client.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { useSession } from '../session/session.js';
import { CloseButton, Dialog } from '../ui/dialog.js';
import { Field, Select, textOf } from '../ui/fields.js';
import { useOverlays } from '../ui/overlays.js';

export const evidenceTerms = texts({ title: ['Nachweis erstellen', 'Make evidence'] });

const t = texts({
  holds: [
    'Ein Archiv für die Revision: ein PDF zum Ablegen und eine Arbeitsmappe mit den Einzelheiten. Es enthält die Abstimmung der Meldungen, alle manuellen Schritte, Freigaben und Lieferungen sowie eine Prüfung des Protokolls.',
    'One archive for an auditor, in German: a PDF to file and a workbook with the detail. It holds the reconciliation of the reports, all manual steps, releases and deliveries, and a check of the audit trail.',
  ],
  from: ['Erster Tag', 'First day'],
  to: ['Letzter Tag', 'Last day'],
  download: ['Herunterladen', 'Download'],
  started: [
    'Der Nachweis wird erstellt und heruntergeladen. Bei vielen Meldungen dauert das einige Minuten.',
    'The evidence is being made and downloaded. With many reports that takes some minutes.',
  ],
});

/** The first and the last day of the month before this one. */
function lastMonth(): [string, string] {
  const today = new Date();
  const end = new Date(Date.UTC(today.getFullYear(), today.getMonth(), 0)).toISOString();
  return [`${end.slice(0, 8)}01`, end.slice(0, 10)];
}

export function EvidenceDialog(): ReactElement {
  const { reporters } = useSession();
  const { close, announce } = useOverlays();
  const [first, last] = lastMonth();
  const [from, setFrom] = useState(first);

  // By a link, so that the browser writes a large archive straight to the disk, and shows if it breaks off.
  function download(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const query = { from, to: textOf(form, 'to'), reporterId: textOf(form, 'reporterId') };
    Object.assign(document.createElement('a'), {
      href: urlOf('getEvidence', { query }),
      download: '',
    }).click();
    close();
    announce(t.started);
  }

  const day = { type: 'date', required: true, max: '9999-12-31' };
  return (
    <Dialog title={evidenceTerms.title}>
      <form className="stack" onSubmit={download}>
        <p>{t.holds}</p>
        <Field
          {...day}
          label={t.from}
          min="1900-01-01"
          value={from}
          onChange={({ target }) => setFrom(target.value)}
        />
        <Field {...day} label={t.to} name="to" min={from} defaultValue={last} />
        {reporters.length > 1 && (
          <Select
            label={terms.reporter}
            name="reporterId"
            options={[['', terms.all], ...reporters.map(({ id, name }) => [id, name] as const)]}
          />
        )}
        <footer className="actions">
          <CloseButton label={terms.abort} />
          <button className="primary">{t.download}</button>
        </footer>
      </form>
    </Dialog>
  );
}
