import type { ReactElement } from 'react';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { shortcuts, usePreference } from '../preferences.js';
import { CloseButton, Dialog } from '../ui/dialog.js';
import { Checkbox } from '../ui/fields.js';
import { usePlaces } from './places.js';

const t = texts({
  title: ['Tastenkürzel', 'Keyboard shortcuts'],
  everywhere: ['Überall', 'Everywhere'],
  inLists: ['In Listen', 'In lists'],
  goTo: ['Gehe zu', 'Go to'],
  enabled: ['Tastenkürzel verwenden', 'Use keyboard shortcuts'],
});

const generalKeys = texts({
  '/': ['Person suchen', 'Find a person'],
  '?': ['Diese Hilfe', 'This help'],
  Esc: ['Dialog oder Feld verlassen', 'Leave a dialog or field'],
});

const listKeys = texts({
  j: ['Nächste Zeile', 'Next row'],
  k: ['Vorige Zeile', 'Previous row'],
  Enter: ['Öffnen', 'Open'],
  x: ['Auswählen', 'Select'],
  b: ['Zu den Aktionen der Auswahl', "To the selection's actions"],
  e: ['Korrigieren oder bearbeiten', 'Correct or edit'],
});

export function HelpDialog(): ReactElement {
  const places = usePlaces();
  const enabled = usePreference(shortcuts) === 'on';
  return (
    <Dialog title={t.title} wide>
      <div className="pair">
        <div className="stack">
          <Keys title={t.everywhere} keys={Object.entries(generalKeys)} />
          <Keys title={t.inLists} keys={Object.entries(listKeys)} />
        </div>
        <Keys title={t.goTo} keys={places.map(({ key, name }) => [`g ${key}`, terms[name]])} />
      </div>
      <footer className="actions">
        <Checkbox
          label={t.enabled}
          checked={enabled}
          onChange={() => shortcuts.set(enabled ? 'off' : 'on')}
        />
        <CloseButton />
      </footer>
    </Dialog>
  );
}

function Keys({ title, keys }: { title: string; keys: [keys: string, meaning: string][] }): ReactElement {
  return (
    <section>
      <h3>{title}</h3>
      <dl className="keys">
        {keys.map(([sequence, meaning]) => (
          <div key={sequence}>
            <dt>{meaning}</dt>
            <dd>
              {sequence.split(' ').map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
