import { errorMessage } from 'ibanwerk/files';
import type { Transporter } from 'nodemailer';
import { trustedAuthorities } from '../../../platform/network/authorities.js';
import type { NetworkSettings } from '../../../settings/sections/network.js';
import type { Settings } from '../../../settings/settings.js';
import { TIMEOUT_MS, adviceOn, type Channel } from './channel.js';

export function mailChannel(
  mail: NonNullable<Settings['alerts']['mail']>,
  network: NetworkSettings,
): Channel {
  const { host, port, security, user, password, from, to } = mail;

  async function withServer(work: (transport: Transporter) => Promise<unknown>): Promise<void> {
    const { createTransport } = await import('nodemailer');
    const transport = createTransport({
      host,
      port,
      secure: security === 'tls',
      requireTLS: security === 'starttls',
      ignoreTLS: security === 'none',
      tls: { ca: await trustedAuthorities(network) },
      auth: user === undefined ? undefined : { user, pass: password },
      connectionTimeout: TIMEOUT_MS,
      greetingTimeout: TIMEOUT_MS,
      socketTimeout: TIMEOUT_MS,
    });
    await work(transport).catch((error: unknown) => {
      throw new Error(`alerts.mail: ${errorMessage(error)}${adviceOn(error)}`);
    });
  }

  return {
    name: 'mail',
    send({ text, findings, url }) {
      const lines = findings.map(({ count, kind, severity }) => `${count} x ${kind} (${severity})`);
      const body = [...lines, '', `See the review queue${url ? ` at ${url}` : ''}.`, ''].join('\n');
      return withServer((transport) => transport.sendMail({ from, to, subject: text, text: body }));
    },
    async check() {
      await withServer((transport) => transport.verify());
      const how = user === undefined ? 'answers' : 'takes the login';
      return { status: 'ok', message: `${host}:${port} ${how}; no mail was sent` };
    },
  };
}
