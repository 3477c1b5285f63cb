import type { ReactElement } from 'react';
import { call } from '../api/client.js';
import { ROLES, type Token } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { useSession } from '../session/session.js';
import { Copyable } from '../ui/copyable.js';
import { CloseButton, Dialog, FormDialog } from '../ui/dialog.js';
import { Field, textOf } from '../ui/fields.js';
import { Notice } from '../ui/notice.js';
import { MelderBoxes, limitOf } from './melder-boxes.js';
import { RoleBoxes, rolesOf } from './role-boxes.js';

export const tokenTerms = texts({
  create: ['Token erstellen', 'Create a token'],
  revoke: ['Widerrufen', 'Revoke'],
});

const t = texts({
  nameHint: [
    'Wofür es dient, zum Beispiel „Kernbanksystem“.',
    'What it is for, such as "core banking system".',
  ],
  days: ['Gültigkeit in Tagen', 'Days until it expires'],
  created: ['Ihr neues Token', 'Your new token'],
  once: [
    'Es wird nur dieses eine Mal angezeigt. Wer es kennt, handelt in Ihrem Namen.',
    'It is shown this once. Whoever knows it acts in your name.',
  ],
  revokeTitle: (name: string) => [`Token „${name}“ widerrufen?`, `Revoke the token "${name}"?`],
  revokeMeans: [
    'Programme, die es verwenden, werden ab sofort abgewiesen. Das lässt sich nicht zurücknehmen.',
    'Programs that use it are refused from now on. This cannot be undone.',
  ],
  revoked: ['Das Token ist widerrufen.', 'The token is revoked.'],
});

export function NewTokenDialog(): ReactElement {
  const { roles } = useSession();
  const offered = roles.includes('admin') ? ROLES : roles;
  async function create(form: FormData): Promise<ReactElement> {
    const body = {
      name: textOf(form, 'name'),
      roles: rolesOf(form),
      reporterIds: limitOf(form) ?? undefined,
      days: Number(textOf(form, 'days')),
    };
    return <SecretDialog secret={(await call('createToken', { body })).secret} />;
  }
  return (
    <FormDialog title={tokenTerms.create} verb={tokenTerms.create} action={create}>
      <Field label={terms.name} hint={t.nameHint} name="name" required maxLength={100} />
      <RoleBoxes offered={offered} checked={offered.length === 1 ? offered : []} />
      <MelderBoxes />
      <Field label={t.days} name="days" type="number" defaultValue={365} min={1} max={730} required />
    </FormDialog>
  );
}

function SecretDialog({ secret }: { secret: string }): ReactElement {
  return (
    <Dialog title={t.created} wide>
      <Notice tone="warn">{t.once}</Notice>
      <Copyable text={secret} />
      <footer className="actions">
        <CloseButton />
      </footer>
    </Dialog>
  );
}

export function RevokeDialog({ token: { id, name } }: { token: Token }): ReactElement {
  const revoke = (): Promise<string> => call('revokeToken', { params: { id } }).then(() => t.revoked);
  return (
    <FormDialog title={t.revokeTitle(name)} verb={tokenTerms.revoke} danger action={revoke}>
      <p>{t.revokeMeans}</p>
    </FormDialog>
  );
}
