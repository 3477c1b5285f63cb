import { describe, expect, test } from 'vitest';
import { elmaAccount } from './elma-account.js';
import { parseSettings } from './load.js';

const ID = '0b1c7a52-41de-4c3f-9a77-5d2e8f60c9ab';
const SFTP = `host: elma.example, user: u, hostKey: "SHA256:${'A'.repeat(43)}"`;

const section = (...lines: string[]) =>
  parseSettings(['elma:', 'accountId: 0123456789', 'environment: TEST', ...lines].join('\n  '), '/etc/a.yaml')
    .elma;

describe('the ELMA account', () => {
  test('needs only an ID and an environment to build files', async () => {
    const account = elmaAccount(section());
    expect([account.canSign, account.canSend]).toEqual([false, false]);
    expect(account.fileNames('Art', ID).document).toBe(`Art.0123456789.${ID}.xml`);
    expect(account.header('Art', ID, new Date()).accountId).toBe('0123456789');
    await expect(account.key()).rejects.toThrow('Set elma.key.file');
    await expect(account.transport()).rejects.toThrow('Set elma.sftp');
  });

  test('follows the settings for what is assumed', () => {
    const account = elmaAccount(section('accountIdInHeader: false', 'naming: { signature: append }'));
    expect(account.header('Art', ID, new Date()).accountId).toBeUndefined();
    expect(account.fileNames('Art', ID).signature).toMatch(/\.xml\.sig$/);
  });

  test('takes modes and statuses as they are written, not as YAML numbers', () => {
    const settings = section(
      'key: { file: k }',
      `sftp: { ${SFTP}, fileMode: 0640 }`,
      'feedback: { accepted: [00] }',
    );
    expect([settings?.sftp?.fileMode, settings?.feedback.accepted]).toEqual([0o640, ['00']]);
  });

  test('names file and setting of a key that is not there', async () => {
    const account = elmaAccount(section('key: { file: no-such.pfx }'));
    const refusal = {
      name: 'UsageError',
      message: '/etc/no-such.pfx: there is no such file (setting elma.key)',
    };
    await expect(account.key()).rejects.toMatchObject(refusal);
  });

  test.each([
    ['sftp: { host: elma.example, user: u }', 'elma.sftp.hostKey'],
    ['sftp: { host: elma.example, user: u, hostKey: any }', 'expected a fingerprint'],
    [`sftp: { ${SFTP} }`, 'elma.sftp needs a key'],
    [`sftp: { ${SFTP}, temporarySuffix: .new.xml }`, 'ELMA would process'],
    [`sftp: { ${SFTP}, timeout: 0s }`, 'elma.sftp.timeout'],
    ['key: { file: k, password: secret }', 'does not belong in this file'],
    ['naming: { pattern: same.xml }', 'without {id}'],
    ['feedback: { accepted: [ok], rejected: [OK] }', 'cannot mean both'],
  ])('refuses %s', (line, cause) => expect(() => section(line)).toThrow(cause));
});
