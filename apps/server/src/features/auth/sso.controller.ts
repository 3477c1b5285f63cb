import { Controller, Inject } from '@nestjs/common';
import { sitePath, type SsoFailure } from '../../contract/index.js';
import { Database } from '../../platform/database/database.js';
import { Endpoint, type Call } from '../../platform/http/endpoint.js';
import { Log } from '../../platform/log/log.js';
import { found, RefusalError } from '../../platform/refusal.js';
import { newSecret } from '../../platform/secrets.js';
import { fetchBy } from '../../platform/network/fetch.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { Cookie } from './cookies.js';
import { OpenIdProvider } from './openid-provider.js';
import { Sessions, type SessionCaller } from './sessions.service.js';
import { Users, type Identity } from './users.service.js';

const LOGIN_TIME_MS = 600_000;

const loginPage = (failure: SsoFailure): string => `/login?error=${failure}`;

@Controller()
export class SsoController {
  private readonly provider?: OpenIdProvider;
  private readonly cookie: Cookie;

  constructor(
    @Inject(SETTINGS) { access, network }: Settings,
    private readonly database: Database,
    private readonly users: Users,
    private readonly sessions: Sessions,
    private readonly log: Log,
  ) {
    if (access.oidc && access.publicUrl)
      this.provider = new OpenIdProvider(access.oidc, access.publicUrl, fetchBy(network));
    // Lax, since the way back starts at the provider's site.
    this.cookie = new Cookie('ibanwerk-sso', access, { sameSite: 'lax', maxAge: LOGIN_TIME_MS });
  }

  @Endpoint('startSso')
  start(call: Call<'startSso'>): Promise<string> {
    const secret = newSecret();
    const url = found(this.provider).loginUrl(secret);
    this.cookie.set(call, `${secret}.${Buffer.from(call.query.returnTo).toString('base64url')}`);
    return url.catch((error) => this.failed(error));
  }

  @Endpoint('finishSso')
  async finish(call: Call<'finishSso'>): Promise<string> {
    const provider = found(this.provider);
    const [secret, returnTo = ''] = this.cookie.read(call.request)?.split('.') ?? [];
    this.cookie.clear(call);
    if (!secret) return loginPage('sso-failed');
    try {
      const outcome = await this.logIn(
        await provider.identify(secret, call.request.url.replace(/^[^?]*/, '')),
      );
      if (typeof outcome === 'string') return loginPage(outcome);
      this.sessions.cookie.set(call, outcome.sessionSecret);
      return sitePath.catch('/').parse(Buffer.from(returnTo, 'base64url').toString());
    } catch (error) {
      return this.failed(error);
    }
  }

  /** A refusal commits too: whoever lost all roles at the provider loses them here, and so do their tokens. */
  private async logIn(identity: Identity): Promise<SessionCaller | SsoFailure> {
    await this.sessions.dropExpired();
    return this.database.transaction(async (tx) => {
      const user = await this.users.synchronize(tx, identity);
      if (!user?.roles.length) return 'sso-no-role';
      return user.disabled ? 'sso-disabled' : this.sessions.start(tx, user.id);
    });
  }

  private failed(error: unknown): string {
    if (error instanceof RefusalError && error.code === 'name-taken') return loginPage('sso-name-taken');
    this.log.error('single sign-on failed', error);
    return loginPage('sso-failed');
  }
}
