import { UsageError, errorCode } from 'ibanwerk/files';
import { ProxyError } from '../../../platform/network/connect.js';
import { fetchBy } from '../../../platform/network/fetch.js';
import type { NetworkSettings } from '../../../settings/sections/network.js';
import type { Settings } from '../../../settings/settings.js';
import { TIMEOUT_MS, adviceOn, type Channel } from './channel.js';

/** Answers to HEAD that a POST would get too. Many a sound webhook meets HEAD with 400, 403, 404 or 405. */
const REMEDIES: Readonly<Record<number, string>> = {
  401: 'Check alerts.webhook.token.',
  502: 'Check the server behind that address.',
  503: 'Check the server behind that address.',
  504: 'Check the server behind that address.',
};

export function webhookChannel(
  { url, token }: NonNullable<Settings['alerts']['webhook']>,
  network: NetworkSettings,
): Channel {
  async function ask(method: 'HEAD' | 'POST', body?: string): Promise<Response> {
    const response = await fetchBy(network)(url, {
      method,
      headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) },
      body,
      // A redirect would turn the POST into a GET, and look like success.
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error: Error) => {
      if (error instanceof UsageError) throw error;
      const { cause } = error;
      if (cause instanceof ProxyError) throw new Error(`alerts.webhook: ${cause.message}`);
      throw new Error(`alerts.webhook: no answer (${errorCode(cause) ?? error.name})${adviceOn(cause)}`);
    });
    await response.body?.cancel();
    return response;
  }

  return {
    name: 'webhook',
    async send(alert) {
      const { ok, status } = await ask('POST', JSON.stringify(alert));
      if (!ok) throw new Error(`alerts.webhook: the answer was HTTP ${status}`);
    },
    async check() {
      const { status } = await ask('HEAD');
      // The path is left out, since it often is the secret.
      const message = `${new URL(url).host} answers HEAD with HTTP ${status}; no alert was posted`;
      const remedy = REMEDIES[status];
      return { status: remedy ? 'warning' : 'ok', message, remedy };
    },
  };
}
