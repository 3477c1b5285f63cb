import { errorCode, errorMessage } from 'ibanwerk/files';
import type { FindingCount } from '../../../platform/findings/findings.js';
import type { Settings } from '../../../settings/settings.js';

/** Kinds and counts only. Whom a finding concerns is for those who can log in. */
export interface Alert {
  readonly text: string;
  readonly at: Date;
  readonly findings: readonly FindingCount[];
  readonly url: string | null;
}

export interface Channel {
  readonly name: string;
  send(alert: Alert): Promise<void>;
}

type Given<Name extends keyof Settings['alerts']> = NonNullable<Settings['alerts'][Name]>;

const TIMEOUT_MS = 15_000;

export function channelsOf({ mail, webhook }: Settings['alerts']): Channel[] {
  return [
    ...(mail ? [{ name: 'mail', send: (alert: Alert) => sendMail(mail, alert) }] : []),
    ...(webhook ? [{ name: 'webhook', send: (alert: Alert) => post(webhook, alert) }] : []),
  ];
}

async function sendMail(mail: Given<'mail'>, { text, findings, url }: Alert): Promise<void> {
  const { createTransport } = await import('nodemailer');
  const { host, port, security, user, password, from, to } = mail;
  const transport = createTransport({
    host,
    port,
    secure: security === 'tls',
    requireTLS: security === 'starttls',
    ignoreTLS: security === 'none',
    auth: user === undefined ? undefined : { user, pass: password },
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
  });
  const lines = findings.map(({ count, kind, severity }) => `${count} x ${kind} (${severity})`);
  const body = [...lines, '', `See the review queue${url ? ` at ${url}` : ''}.`, ''].join('\n');
  await transport.sendMail({ from, to, subject: text, text: body }).catch((error: unknown) => {
    throw new Error(`alerts.mail: ${errorMessage(error)}`);
  });
}

async function post({ url, token }: Given<'webhook'>, alert: Alert): Promise<void> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) },
    body: JSON.stringify(alert),
    // A redirect would turn the POST into a GET, and look like success.
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    throw new Error(`alerts.webhook: no answer (${errorCode(error.cause) ?? error.name})`);
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`alerts.webhook: the answer was HTTP ${response.status}`);
}
