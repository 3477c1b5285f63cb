import type { Tx } from '../../platform/database/sql.js';
import type { CheckResult } from '../../platform/monitoring/diagnostics.js';
import type { AccessSettings } from '../../settings/sections/access.js';
import { hasActiveAdmin } from './users.service.js';

const LOOPBACK = /^(localhost|127\.[\d.]+|::1)$/;

/** For `ibanwerk doctor`: can someone get in, and only safely? */
export async function checkAccess(tx: Tx, { host, publicUrl, oidc }: AccessSettings): Promise<CheckResult> {
  if (!LOOPBACK.test(host) && !publicUrl?.startsWith('https:')) {
    return {
      status: 'warning',
      message: `the server listens on ${host} without https, so passwords and personal data are sent unencrypted`,
      remedy: 'Put a proxy with TLS in front of it, and set access.publicUrl and access.trustedProxies.',
    };
  }
  if (oidc ?? (await hasActiveAdmin(tx))) return { status: 'ok', message: `at ${publicUrl ?? host}` };
  return {
    status: 'warning',
    message: 'there is no admin yet',
    remedy: 'For the review UI, add one with "ibanwerk users add NAME --role admin".',
  };
}
