import { Controller, Inject } from '@nestjs/common';
import type { Session } from '../../contract/index.js';
import type { Caller } from '../../platform/http/caller.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { covers } from '../../platform/scope.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { PasswordLogin } from './password-login.service.js';
import { Sessions, csrfTokenOf } from './sessions.service.js';

@Controller()
export class SessionController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly passwords: PasswordLogin,
    private readonly sessions: Sessions,
  ) {}

  @Endpoint('getLoginMethods')
  methods(): Reply<'getLoginMethods'> {
    const { passwordLogin, oidc } = this.settings.access;
    return { password: passwordLogin, sso: oidc ? { label: oidc.label } : null };
  }

  @Endpoint('login')
  async logIn(call: Call<'login'>): Promise<Session> {
    const caller = await this.passwords.logIn(call.body.username, call.body.password, call.request.ip ?? '');
    this.sessions.cookie.set(call, caller.sessionSecret);
    return this.describe(caller);
  }

  @Endpoint('getSession')
  current({ caller }: Call<'getSession'>): Session {
    return this.describe(caller);
  }

  @Endpoint('logout')
  async logOut(call: Call<'logout'>): Promise<void> {
    await this.sessions.end(call.caller);
    this.sessions.cookie.clear(call);
  }

  @Endpoint('changePassword')
  changePassword({ caller, body, request }: Call<'changePassword'>): Promise<void> {
    return this.passwords.change(caller, body, request.ip ?? '');
  }

  private describe({ username, displayName, roles, scope, source, sessionSecret }: Caller): Session {
    const { elma, reporting, reporters, limits } = this.settings;
    return {
      username,
      displayName,
      roles,
      reporterIds: scope,
      source,
      csrfToken: sessionSecret === undefined ? null : csrfTokenOf(sessionSecret),
      environment: elma?.environment ?? null,
      fourEyes: reporting.fourEyes,
      uploadLimit: limits.inputBytes,
      reporters: reporters.filter(({ id }) => covers(scope, id)),
    };
  }
}
