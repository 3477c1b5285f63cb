import { useState, type ReactElement } from 'react';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { useReporters } from '../session/reporters.js';
import { useSession } from '../session/session.js';
import { Checkbox } from '../ui/fields.js';
import { FormError } from '../ui/form-error.js';

type Limit = readonly string[] | null;

const t = texts({
  limit: ['Auf einzelne Melder beschränken', 'Limit to some Melder'],
  means: [
    'sieht nur deren Daten; keine Umstellungen, Zahlungsdateien, Läufe oder Benutzer',
    'sees only their data; no conversions, payment files, jobs or users',
  ],
  choose: ['Bitte wählen Sie mindestens einen Melder.', 'Please choose at least one Melder.'],
  all: ['Alle', 'All'],
  none: ['Keiner', 'None'],
});

/** Offers the session's Melder, and those of `checked` who have left the settings. */
export function MelderBoxes({ checked = null }: { checked?: Limit }): ReactElement | null {
  const { reporters, reporterIds: ownLimit } = useSession();
  const { nameOf } = useReporters();
  const [limited, setLimited] = useState(checked !== null);
  const offered = [...new Set([...reporters.map(({ id }) => id), ...(checked ?? [])])];
  // Someone who is limited to one Melder has nothing to choose.
  if (offered.length < (ownLimit ? 2 : 1)) return null;
  return (
    <fieldset>
      <legend>{terms.reporter}</legend>
      <Checkbox
        name="limited"
        label={t.limit}
        hint={t.means}
        checked={limited}
        onChange={({ target }) => setLimited(target.checked)}
      />
      {limited && (
        <div className="dependent">
          {offered.map((id) => (
            <Checkbox
              key={id}
              name="reporterIds"
              value={id}
              label={nameOf(id)}
              defaultChecked={checked?.includes(id)}
            />
          ))}
        </div>
      )}
    </fieldset>
  );
}

/** Null is no limit. A limit without a Melder is refused, so that a forgotten tick never means all. */
export function limitOf(form: FormData): string[] | null {
  if (!form.has('limited')) return null;
  const ids = form.getAll('reporterIds').filter((id) => typeof id === 'string');
  if (ids.length === 0) throw new FormError(t.choose);
  return ids.sort();
}

export function MelderNames({ limit }: { limit: Limit }): string {
  const { nameOf } = useReporters();
  return limit ? limit.map(nameOf).join(', ') || t.none : t.all;
}
