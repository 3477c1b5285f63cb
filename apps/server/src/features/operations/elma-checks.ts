import { TransportError, certificateStatus } from 'ibanwerk/elma';
import type { Check, CheckResult } from '../../platform/monitoring/diagnostics.js';
import { connectBy, type Connect } from '../../platform/network/connect.js';
import { elmaAccount, type ElmaAccount } from '../../settings/elma-account.js';
import type { Settings } from '../../settings/settings.js';

const NOT_TRIED: CheckResult = { status: 'warning', message: 'not tried, because of the fault above' };

const REACH =
  'Check elma.sftp.host and elma.sftp.port, and that the firewall allows the connection, or set network.proxy.';

export function elmaChecks({ elma, reporters, network }: Settings, now: Date): Check[] {
  if (!elma && reporters.length === 0) return [fixed('ELMA', 'ok', 'not set up: conversions only')];
  if (!elma?.key) return [fixed('ELMA', 'warning', 'no key: nothing is sent', 'Set elma.key and elma.sftp.')];
  const account = elmaAccount(elma);
  const key = { name: 'ELMA key', run: () => checkKey(account, now) };
  if (!elma.sftp)
    return [key, fixed('SFTP login', 'warning', 'no server: nothing is sent', 'Set elma.sftp.')];

  // One login answers both questions. A second, refused one could lock the account.
  let outcome: Promise<Login> | undefined;
  const login = (): Promise<Login> =>
    (outcome ??= logIn(account, connectBy(network), `${elma.sftp?.user}, ${elma.environment}`));
  return [
    key,
    { name: 'host key', run: async () => (await login()).hostKey },
    { name: 'SFTP login', run: async () => (await login()).login },
  ];
}

function fixed(name: string, status: CheckResult['status'], message: string, remedy?: string): Check {
  return { name, run: () => ({ status, message, remedy }) };
}

async function checkKey(account: ElmaAccount, now: Date): Promise<CheckResult> {
  const certificate = certificateStatus(await account.key(), now);
  if (!certificate) {
    const message = 'the key has no certificate, so there will be no warning before it expires';
    return { status: 'warning', message, remedy: 'Set elma.key.certificate.' };
  }
  const { state, warning, endsAt } = certificate;
  if (!warning) return { status: 'ok', message: `valid until ${endsAt.toISOString().slice(0, 10)}` };
  return { status: state === 'ends-soon' ? 'warning' : 'error', message: warning };
}

interface Login {
  readonly hostKey: CheckResult;
  readonly login: CheckResult;
}

/** Lists the two directories, and neither uploads nor fetches. */
async function logIn(account: ElmaAccount, connect: Connect, who: string): Promise<Login> {
  const pinned: CheckResult = { status: 'ok', message: 'the server showed a pinned key' };
  const transport = await account.transport(undefined, connect);
  try {
    await transport.check();
    return { hostKey: pinned, login: { status: 'ok', message: `${who}: both directories are there` } };
  } catch (error) {
    if (!(error instanceof TransportError)) throw error;
    const { code, message, transient } = error;
    const fault: CheckResult = { status: 'error', message, remedy: transient ? REACH : undefined };
    // Where no algorithm is shared, the server never gets to show its key.
    const keyWasShown = !transient && code !== 'host-key' && !message.includes('elma.sftp.algorithms');
    return keyWasShown ? { hostKey: pinned, login: fault } : { hostKey: fault, login: NOT_TRIED };
  } finally {
    await transport.close();
  }
}
