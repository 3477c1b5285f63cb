import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { makeKeyPem } from 'ibanwerk/elma';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../harness/cli.js';

const participant = makeKeyPem(new Date());

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Debian's openssh-server on loopback, for the current test and the current user, with SFTP only. */
export async function startSshd(hostKeyTypes = ['ed25519']) {
  const folder = scratchFolder();
  const path = (name: string) => join(folder, name);
  for (const directory of ['upload', 'download']) mkdirSync(path(directory));
  writeFileSync(path('participant.pem'), await participant, { mode: 0o600 });
  writeFileSync(path('authorized'), execFileSync('ssh-keygen', ['-y', '-f', path('participant.pem')]));
  for (const type of hostKeyTypes) execFileSync('ssh-keygen', ['-q', '-t', type, '-N', '', '-f', path(type)]);
  // Started by root, sshd insists on this folder.
  if (userInfo().uid === 0) mkdirSync('/run/sshd', { recursive: true });

  const port = await freePort();
  const config = [
    `ListenAddress 127.0.0.1:${port}`,
    ...hostKeyTypes.map((type) => `HostKey ${path(type)}`),
    `AuthorizedKeysFile ${path('authorized')}`,
    'AuthenticationMethods publickey',
    'PidFile none',
    'StrictModes no',
    'UsePAM no',
    'DisableForwarding yes',
    'Subsystem sftp internal-sftp',
    `ForceCommand internal-sftp -d ${folder}`,
  ];
  writeFileSync(path('sshd_config'), `${config.join('\n')}\n`);
  const sshd = spawn('/usr/sbin/sshd', ['-D', '-e', '-f', path('sshd_config')]);
  onTestFinished(async () => {
    if (sshd.kill()) await once(sshd, 'exit');
  });
  await new Promise<void>((resolve, reject) => {
    let log = '';
    sshd.stderr.on('data', (data) => (log += data).includes('Server listening') && resolve());
    sshd.on('error', reject).on('close', () => reject(new Error(`sshd has ended: ${log}`)));
  });

  const hostKeys = hostKeyTypes.map((type) => readFileSync(path(`${type}.pub`), 'utf8'));
  const sftp = { host: '127.0.0.1', port, user: userInfo().username, hostKey: hostKeys[0]! };
  const key = { file: path('participant.pem') };
  return { folder, hostKeys, settings: { accountId: '1234567890', environment: 'TEST' as const, key, sftp } };
}
