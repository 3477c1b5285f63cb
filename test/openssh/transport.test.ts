import { execFile, execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../harness/cli.js';
import { connect, testSandbox } from '../harness/sandbox.js';
import { transportSuite } from '../harness/transport-suite.js';
import { startSshd } from './sshd.js';

describe('against OpenSSH', () => transportSuite(() => startSshd()));

test("any one of a server's keys can be the pinned one, as its line or as ssh-keygen's fingerprint", async () => {
  const { settings, hostKeys } = await startSshd(['ed25519', 'ecdsa', 'rsa']);
  const fingerprints = hostKeys.map((input) =>
    execFileSync('ssh-keygen', ['-l', '-f', '-'], { input }).toString(),
  );
  for (const hostKey of [...hostKeys, ...fingerprints]) {
    const { transport } = await connect({ ...settings, sftp: { ...settings.sftp, hostKey } });
    expect(await transport.list()).toEqual([]);
  }
});

test("OpenSSH's client can work with the sandbox", async () => {
  const sandbox = await testSandbox();
  const { host, port, user, hostKey } = sandbox.settings.sftp;
  const cwd = scratchFolder();
  sandbox.offer('answer.xml', 'answer');
  writeFileSync(join(cwd, 'known'), `[${host}]:${port} ${hostKey}\n`);
  writeFileSync(
    join(cwd, 'batch'),
    'put known upload/a.tmp\nrename upload/a.tmp upload/a.xml\nls -l download\nget download/*\nrm download/*\n',
  );
  const options = ['UserKnownHostsFile=known', 'IdentitiesOnly=yes', 'IdentityAgent=none'].flatMap(
    (option) => ['-o', option],
  );
  const login = ['-F', 'none', '-i', sandbox.settings.key!.file, '-P', String(port), `${user}@${host}`];
  await promisify(execFile)('sftp', ['-b', 'batch', ...options, ...login], { cwd });
  await sandbox.idle();
  expect(readFileSync(join(cwd, 'answer.xml'), 'utf8')).toBe('answer');
  expect([sandbox.outcomes()[0]?.name, sandbox.files('download')]).toEqual(['a.xml', []]);
});
