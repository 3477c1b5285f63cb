import type { ReactElement } from 'react';
import { call } from '../api/client.js';
import type { User, UserChange } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { FormDialog } from '../ui/dialog.js';
import { Checkbox, Field, textOf } from '../ui/fields.js';
import { MelderBoxes, limitOf } from './melder-boxes.js';
import { NewPassword, passwordOf } from './new-password.js';
import { RoleBoxes, rolesOf } from './role-boxes.js';

export const userTerms = texts({ create: ['Benutzer anlegen', 'Add a user'] });

const t = texts({
  usernameHint: [
    'Buchstaben ohne Umlaute, Ziffern und . _ @ + -. Er steht im Protokoll und lässt sich nie ändern.',
    'Letters, digits and . _ @ + -. It stands in the audit trail and can never be changed.',
  ],
  created: (name: string) => [`${name} ist angelegt.`, `${name} has been added.`],
  edit: (name: string) => [`${name} bearbeiten`, `Edit ${name}`],
  saved: (name: string) => [`${name} ist gespeichert.`, `${name} has been saved.`],
  fromProvider: [
    'Name, Rollen und Melder kommen von der zentralen Anmeldung.',
    'Name, roles and Melder come from single sign-on.',
  ],
  disable: ['Zugang sperren', 'Disable the account'],
  disableMeans: [
    'Sitzungen und Token gelten sofort nicht mehr',
    'its sessions and tokens stop working at once',
  ],
});

export function NewUserDialog(): ReactElement {
  async function create(form: FormData): Promise<string> {
    const user = await call('createUser', {
      body: {
        username: textOf(form, 'username'),
        displayName: textOf(form, 'displayName').trim() || undefined,
        roles: rolesOf(form),
        reporterIds: limitOf(form),
        password: passwordOf(form),
      },
    });
    return t.created(user.username);
  }
  return (
    <FormDialog title={userTerms.create} verb={userTerms.create} action={create}>
      <Field
        label={terms.username}
        hint={t.usernameHint}
        name="username"
        required
        minLength={2}
        maxLength={100}
      />
      <Field label={terms.name} name="displayName" maxLength={100} />
      <RoleBoxes />
      <MelderBoxes />
      <NewPassword />
    </FormDialog>
  );
}

export function EditUserDialog({ user }: { user: User }): ReactElement {
  const local = user.source === 'local';
  const save = (form: FormData): Promise<string> =>
    call('changeUser', { params: { id: user.id }, body: changesOf(form, user) }).then(() =>
      t.saved(user.username),
    );
  return (
    <FormDialog title={t.edit(user.username)} verb={terms.save} action={save}>
      {local ? (
        <>
          <Field
            label={terms.name}
            name="displayName"
            defaultValue={user.displayName}
            required
            maxLength={100}
          />
          <RoleBoxes checked={user.roles} />
          <MelderBoxes checked={user.reporterIds} />
          <NewPassword optional />
        </>
      ) : (
        <p>{t.fromProvider}</p>
      )}
      <Checkbox name="disabled" label={t.disable} hint={t.disableMeans} defaultChecked={user.disabled} />
    </FormDialog>
  );
}

/** Only what differs, so that the audit trail says what was really changed. */
function changesOf(form: FormData, user: User): UserChange {
  const disabled = form.has('disabled') === user.disabled ? undefined : !user.disabled;
  if (user.source !== 'local') return { disabled };
  const [displayName, roles, limit] = [textOf(form, 'displayName'), rolesOf(form), limitOf(form)];
  return {
    disabled,
    displayName: displayName === user.displayName ? undefined : displayName,
    roles: roles.toSorted().join() === user.roles.toSorted().join() ? undefined : roles,
    reporterIds: limit?.join() === user.reporterIds?.join() ? undefined : limit,
    password: passwordOf(form) || undefined,
  };
}
