import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { useLocation } from 'react-router';
import { call, urlOf } from '../api/client.js';
import { sitePath, type SsoFailure } from '../api/contract.js';
import { NO_REFRESH, setSession, useApi } from '../api/queries.js';
import { terms } from '../i18n/terms.js';
import { labelOf, labels, texts } from '../i18n/texts.js';
import { Brand } from '../shell/brand.js';
import { LanguageSwitch } from '../shell/language-switch.js';
import { Field, submitting, textOf } from '../ui/fields.js';
import { Loaded } from '../ui/loaded.js';
import { ErrorNotice, Notice } from '../ui/notice.js';

const t = texts({
  title: ['Anmelden', 'Log in'],
  purpose: ['IBAN-Umstellung und Meldungen nach § 139b AO', 'IBAN conversion and reports under § 139b AO'],
  ended: [
    'Ihre Sitzung ist beendet. Nach der Anmeldung geht es hier weiter.',
    'Your session has ended. Log in to go on where you were.',
  ],
  sso: (label: string) => [`Anmelden mit ${label}`, `Log in with ${label}`],
});

const ssoFailures = labels<SsoFailure>({
  'sso-failed': [
    'Die zentrale Anmeldung ist fehlgeschlagen. Bitte versuchen Sie es erneut.',
    'Single sign-on failed. Please try again.',
  ],
  'sso-no-role': [
    'Ihnen ist keine Rolle oder kein Melder für ibanwerk zugewiesen. Bitte wenden Sie sich an die Administration.',
    'You have no role or no Melder for ibanwerk. Please ask an admin.',
  ],
  'sso-name-taken': [
    'Ihr Benutzername gehört hier schon zu einem anderen Zugang. Bitte wenden Sie sich an die Administration.',
    'Your user name belongs to another account here. Please ask an admin.',
  ],
  'sso-disabled': ['Ihr Zugang ist gesperrt.', 'Your account is disabled.'],
});

/** Stands in for whatever page was asked for, which then appears at the same address. */
export function LoginPage({ ended }: { ended: boolean }): ReactElement {
  const methods = useApi('getLoginMethods', {}, { refetchInterval: false });
  const { pathname, search } = useLocation();
  const failure = pathname === '/login' && new URLSearchParams(search).get('error');
  const returnTo = sitePath.safeParse(pathname + search).data ?? '/';
  return (
    <main className="login">
      <title>{`${t.title} · ibanwerk`}</title>
      <Brand />
      <div className="panel stack">
        <header>
          <h1>{t.title}</h1>
          <p className="muted">{t.purpose}</p>
        </header>
        {ended && <Notice tone="info">{t.ended}</Notice>}
        {failure && <Notice tone="bad">{labelOf(ssoFailures, failure, ssoFailures['sso-failed'])}</Notice>}
        <Loaded query={methods}>
          {({ password, sso }) => (
            <>
              {password && <PasswordForm />}
              {sso && (
                <a
                  className={password ? 'button' : 'button primary'}
                  href={urlOf('startSso', { query: { returnTo } })}
                >
                  {t.sso(sso.label)}
                </a>
              )}
            </>
          )}
        </Loaded>
      </div>
      <LanguageSwitch />
    </main>
  );
}

function PasswordForm(): ReactElement {
  const login = useMutation({
    mutationFn: (form: FormData) =>
      call('login', { body: { username: textOf(form, 'username'), password: textOf(form, 'password') } }),
    onSuccess: setSession,
    ...NO_REFRESH,
  });
  return (
    <form className="stack" onSubmit={submitting(login)}>
      <Field label={terms.username} name="username" autoComplete="username" required autoFocus />
      <Field
        label={terms.password}
        name="password"
        type="password"
        autoComplete="current-password"
        required
      />
      <ErrorNotice error={login.error} />
      <button className="primary" aria-busy={login.isPending}>
        {t.title}
      </button>
    </form>
  );
}
