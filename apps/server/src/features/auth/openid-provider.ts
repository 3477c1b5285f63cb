import * as client from 'openid-client';
import { ROLES, fullPath, routes, username } from '../../contract/index.js';
import type { Fetch } from '../../platform/network/fetch.js';
import { deriveSecret } from '../../platform/secrets.js';
import type { OidcSettings } from '../../settings/sections/access.js';
import { scopeOfGroups } from './limits.rules.js';
import type { Identity } from './users.service.js';

type Claims = Readonly<Record<string, unknown>>;

const TIMEOUT_SECONDS = 10;

/** A claim by its name, which may hold dots itself, or else by its path. */
function claim(claims: Claims, name: string): unknown {
  return (
    claims[name] ??
    name.split('.').reduce<unknown>((within, step) => (within as Claims | undefined)?.[step], claims)
  );
}

/**
 * The authorization code flow with PKCE. State, nonce and verifier all derive from one secret that the browser
 * keeps, so the answer can arrive at any node.
 */
export class OpenIdProvider {
  private readonly callback: string;

  constructor(
    private readonly settings: OidcSettings,
    publicUrl: string,
    private readonly fetch: Fetch,
  ) {
    this.callback = publicUrl + fullPath(routes.finishSso);
  }

  async loginUrl(secret: string): Promise<string> {
    return client.buildAuthorizationUrl(await this.discover(), {
      redirect_uri: this.callback,
      scope: this.settings.scope,
      state: deriveSecret(secret, 'state'),
      nonce: deriveSecret(secret, 'nonce'),
      code_challenge: await client.calculatePKCECodeChallenge(deriveSecret(secret, 'verifier')),
      code_challenge_method: 'S256',
    }).href;
  }

  /** `search` is the query with which the provider sent the browser back. */
  async identify(secret: string, search: string): Promise<Identity> {
    const { usernameClaim, rolesClaim } = this.settings;
    const provider = await this.discover();
    const tokens = await client.authorizationCodeGrant(provider, new URL(this.callback + search), {
      expectedState: deriveSecret(secret, 'state'),
      expectedNonce: deriveSecret(secret, 'nonce'),
      pkceCodeVerifier: deriveSecret(secret, 'verifier'),
    });
    const idToken = tokens.claims();
    if (!idToken) throw new Error('The provider sent no ID token.');
    // Some providers put these claims into the ID token, others serve them on request only.
    const lacking = [usernameClaim, rolesClaim].some((name) => claim(idToken, name) === undefined);
    const ask = lacking && provider.serverMetadata().userinfo_endpoint;
    const claims = {
      ...(ask && (await client.fetchUserInfo(provider, tokens.access_token, idToken.sub))),
      ...idToken,
    };
    return { issuer: idToken.iss, subject: idToken.sub, ...this.describe(claims) };
  }

  private describe(claims: Claims): Omit<Identity, 'issuer' | 'subject'> {
    const { usernameClaim, rolesClaim, roles, reporters } = this.settings;
    const name = username.safeParse(claim(claims, usernameClaim)).data;
    if (!name)
      throw new Error(`The claim ${usernameClaim} holds no usable name (setting access.oidc.usernameClaim).`);
    const granted: unknown[] = [claim(claims, rolesClaim)].flat();
    const reporterIds = scopeOfGroups(reporters, granted);
    const held = ROLES.filter((role) => roles[role]?.some((value) => granted.includes(value)));
    return {
      username: name,
      displayName: typeof claims.name === 'string' ? claims.name : name,
      // A role without any Melder is no role.
      roles: reporterIds?.length === 0 ? [] : held,
      reporterIds,
    };
  }

  /** Asked at each login: the service starts while the provider is down, and follows its changes. */
  private discover(): Promise<client.Configuration> {
    const { issuer, clientId, clientSecret } = this.settings;
    const authentication = clientSecret ? client.ClientSecretBasic(clientSecret) : client.None();
    // The settings allow plain http on loopback only.
    const insecure = issuer.startsWith('http:') ? [client.allowInsecureRequests] : [];
    return client.discovery(new URL(issuer), clientId, undefined, authentication, {
      execute: [client.enableNonRepudiationChecks, ...insecure],
      timeout: TIMEOUT_SECONDS,
      // With a timeout, the library gives each request a signal.
      [client.customFetch]: this.fetch as client.CustomFetch,
    });
  }
}
