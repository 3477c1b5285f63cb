import type { ReactElement } from 'react';
import { MIN_PASSWORD_LENGTH } from '../api/contract.js';
import { texts } from '../i18n/texts.js';
import { Field, textOf } from '../ui/fields.js';
import { FormError } from '../ui/form-error.js';

const t = texts({
  password: ['Neues Passwort', 'New password'],
  again: ['Passwort wiederholen', 'Repeat the password'],
  length: (n: number) => [`Mindestens ${n} Zeichen.`, `At least ${n} characters.`],
  optional: ['Leer lassen, um es zu behalten.', 'Leave it empty to keep it.'],
  differ: ['Die beiden Passwörter stimmen nicht überein.', 'The two passwords differ.'],
});

export function NewPassword({ optional = false }: { optional?: boolean }): ReactElement {
  const secret = { type: 'password', autoComplete: 'new-password', required: !optional, maxLength: 256 };
  const hint = `${t.length(MIN_PASSWORD_LENGTH)} ${optional ? t.optional : ''}`;
  return (
    <>
      <Field {...secret} label={t.password} hint={hint} name="password" minLength={MIN_PASSWORD_LENGTH} />
      <Field {...secret} label={t.again} name="again" />
    </>
  );
}

export function passwordOf(form: FormData): string {
  if (textOf(form, 'password') !== textOf(form, 'again')) throw new FormError(t.differ);
  return textOf(form, 'password');
}
