import type { ReactElement } from 'react';
import { call } from '../api/client.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { language, theme } from '../preferences.js';
import { nameRoles, sourceNames, useSession } from '../session/session.js';
import { DialogButton, FormDialog } from '../ui/dialog.js';
import { Field, textOf } from '../ui/fields.js';
import { Facts, Page, Panel } from '../ui/page.js';
import { Segments } from '../ui/segments.js';
import { MelderNames } from './melder-boxes.js';
import { NewPassword, passwordOf } from './new-password.js';

const t = texts({
  login: ['Anmeldung', 'Login'],
  method: ['Verfahren', 'Method'],
  change: ['Passwort ändern', 'Change the password'],
  current: ['Bisheriges Passwort', 'Current password'],
  endsOthers: ['Ihre anderen Sitzungen werden dabei beendet.', 'This ends your other sessions.'],
  changed: ['Das Passwort ist geändert.', 'The password has been changed.'],
  display: ['Darstellung', 'Display'],
  here: ['Gilt in diesem Browser', 'For this browser'],
  language: ['Sprache', 'Language'],
  colours: ['Farben', 'Colours'],
  system: ['Wie das System', 'As the system'],
  light: ['Hell', 'Light'],
  dark: ['Dunkel', 'Dark'],
});

export function AccountPage(): ReactElement {
  const { username, displayName, roles, reporterIds, source } = useSession();
  const languages = [
    ['de', 'Deutsch'],
    ['en', 'English'],
  ] as const;
  const themes = (['system', 'light', 'dark'] as const).map((value) => [value, t[value]] as const);
  return (
    <Page title={terms.account}>
      <div className="pair">
        <Panel
          title={t.login}
          aside={
            source === 'local' && (
              <DialogButton className="small" dialog={<PasswordDialog />}>
                {t.change}
              </DialogButton>
            )
          }
        >
          <Facts
            facts={[
              [terms.name, displayName],
              [terms.username, username],
              [terms.roles, nameRoles(roles)],
              [terms.reporter, <MelderNames limit={reporterIds} />],
              [t.method, sourceNames[source]],
            ]}
          />
        </Panel>
        <Panel title={t.display} aside={<span className="muted">{t.here}</span>}>
          <Facts
            facts={[
              [
                t.language,
                <Segments
                  name={t.language}
                  options={languages}
                  value={language.value}
                  onChange={(value) => language.set(value)}
                />,
              ],
              [
                t.colours,
                <Segments
                  name={t.colours}
                  options={themes}
                  value={theme.value}
                  onChange={(value) => theme.set(value)}
                />,
              ],
            ]}
          />
        </Panel>
      </div>
    </Page>
  );
}

function PasswordDialog(): ReactElement {
  async function change(form: FormData): Promise<string> {
    await call('changePassword', { body: { current: textOf(form, 'current'), password: passwordOf(form) } });
    return t.changed;
  }
  return (
    <FormDialog title={t.change} verb={t.change} action={change}>
      <Field label={t.current} name="current" type="password" autoComplete="current-password" required />
      <NewPassword />
      <p className="muted">{t.endsOthers}</p>
    </FormDialog>
  );
}
