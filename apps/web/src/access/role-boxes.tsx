import type { ReactElement } from 'react';
import { ROLES, type Role } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { labels, texts } from '../i18n/texts.js';
import { roleNames } from '../session/session.js';
import { Checkbox } from '../ui/fields.js';
import { FormError } from '../ui/form-error.js';

const t = texts({ none: ['Bitte wählen Sie mindestens eine Rolle.', 'Please choose at least one role.'] });

const meanings = labels<Role>({
  operator: ['liefert Dateien und Meldungen ein, startet Läufe', 'hands in files and reports, runs jobs'],
  reviewer: ['bearbeitet die Prüfliste, storniert, gibt frei', 'settles the queue, cancels, releases'],
  auditor: [
    'liest alles, auch das Protokoll; ändert nichts',
    'reads all, the audit trail too; changes nothing',
  ],
  admin: ['darf alles und verwaltet die Benutzer', 'may do everything, and manages users'],
});

interface Props {
  readonly offered?: readonly Role[];
  readonly checked?: readonly Role[];
}

export function RoleBoxes({ offered = ROLES, checked = [] }: Props): ReactElement {
  return (
    <fieldset>
      <legend>{terms.roles}</legend>
      {offered.map((role) => (
        <Checkbox
          key={role}
          name="roles"
          value={role}
          label={roleNames[role]}
          hint={meanings[role]}
          defaultChecked={checked.includes(role)}
        />
      ))}
    </fieldset>
  );
}

export function rolesOf(form: FormData): Role[] {
  const roles = ROLES.filter((role) => form.getAll('roles').includes(role));
  if (roles.length === 0) throw new FormError(t.none);
  return roles;
}
