import type { Step } from '../../apps/elma-sandbox/src/sandbox.js';
import { describe, expect, test } from 'vitest';
import { connect, faultOnce, testSandbox } from '../harness/sandbox.js';
import { parcelOf, transportSuite } from '../harness/transport-suite.js';

describe('against the sandbox', () => transportSuite(() => testSandbox({ holdUploads: true })));

const isLastRename = ({ operation, path }: Step) => operation === 'RENAME' && path.endsWith('.xml.tmp');

describe('faults at a chosen request', () => {
  test.each(['drop', 'refuse'] as const)('%s at any step of a commit sends once', async (fault) => {
    const sandbox = await testSandbox();
    const { transport } = await connect(sandbox.elma);
    for (let at = 0; ; at++) {
      // ELMA takes a file of this name away, and looks no further.
      const parcel = { ...parcelOf(), names: { document: `${at}.xml`, signature: `${at}.sig` } };
      await transport.stage(parcel);
      const intercept = faultOnce((_, index) => index === at, fault);
      sandbox.configure({ intercept });
      await transport.commit(parcel);
      sandbox.configure({ intercept: undefined });
      await sandbox.idle();
      expect([sandbox.outcomes().length, sandbox.files('upload')]).toEqual([at + 1, []]);
      if (!intercept.struck) return expect(at).toBeGreaterThan(10);
    }
  });

  test('a rename that takes effect after its connection was given up sends once', async () => {
    const sandbox = await testSandbox();
    const renames: (() => void)[] = [];
    const intercept = async (step: Step) => {
      if (!isLastRename(step)) return undefined;
      // The first rename waits for the second to arrive, which waits for the first to be done.
      if (step.phase === 'after') renames[1]?.();
      else
        await new Promise<void>((resolve) =>
          renames.push(resolve) === 1 ? sandbox.cutConnections() : renames[0]?.(),
        );
      return undefined;
    };
    const { transport } = await connect(sandbox.elma);
    const parcel = parcelOf();
    await transport.stage(parcel);
    sandbox.configure({ intercept });
    await transport.commit(parcel);
    await sandbox.idle();
    expect([renames.length, sandbox.outcomes().length, sandbox.files('upload')]).toEqual([2, 1, []]);
  });

  test('a rename whose reply never comes is not repeated', async () => {
    const intercept = faultOnce((step) => isLastRename(step) && step.phase === 'after', 'stall');
    const sandbox = await testSandbox({ intercept });
    const { transport } = await connect({ ...sandbox.elma, sftp: { ...sandbox.elma.sftp, timeout: '2s' } });
    const parcel = parcelOf();
    await transport.stage(parcel);
    await transport.commit(parcel);
    await sandbox.idle();
    expect([intercept.struck?.phase, sandbox.outcomes().length]).toEqual(['after', 1]);
  });

  test('a server that refuses to list is not taken to have sent the parcel', async () => {
    const sandbox = await testSandbox();
    const { transport } = await connect(sandbox.elma);
    const parcel = parcelOf();
    await transport.stage(parcel);
    sandbox.configure({ intercept: ({ operation }) => (operation === 'READDIR' ? 'refuse' : undefined) });
    await expect(transport.commit(parcel)).rejects.toMatchObject({ code: 'refused' });
  });

  test('a refused chmod is no failure', async () => {
    const intercept = ({ operation }: Step) => (operation.endsWith('SETSTAT') ? 'refuse' : undefined);
    const sandbox = await testSandbox({ intercept });
    await (await connect(sandbox.elma)).transport.stage(parcelOf());
    expect(sandbox.files('upload')).toHaveLength(2);
  });

  test('the signature goes first unless the settings say otherwise', async () => {
    const renamed: string[] = [];
    const sandbox = await testSandbox({
      holdUploads: true,
      intercept: ({ operation, path, phase }) =>
        void (
          operation === 'RENAME' &&
          phase === 'after' &&
          renamed.push(path.split('.').slice(-2).join('.'))
        ),
    });
    for (const changes of [{}, { renameLast: 'signature', temporarySuffix: '.part' }]) {
      const { transport } = await connect({ ...sandbox.elma, sftp: { ...sandbox.elma.sftp, ...changes } });
      const parcel = parcelOf();
      await transport.stage(parcel);
      await transport.commit(parcel);
    }
    expect(renamed).toEqual(['sig.tmp', 'xml.tmp', 'xml.part', 'sig.part']);
  });

  test('retries wait twice as long each time, and then give up', async () => {
    const sandbox = await testSandbox({ intercept: () => 'drop' });
    const waits: number[] = [];
    const transport = await (await connect(sandbox.elma)).account.transport((_, wait) => waits.push(wait));
    await expect(transport.list()).rejects.toMatchObject({ code: 'connection', transient: true });
    expect(waits).toEqual([10, 20, 40]);
  });

  test.each(['a login', 'a request', 'a wait'])(
    'closing during %s ends the call for good',
    async (moment) => {
      const sandbox = await testSandbox();
      const { account } = await connect({
        ...sandbox.elma,
        sftp: { ...sandbox.elma.sftp, backOff: '1h', timeout: '1h' },
      });
      const transport = await account.transport(() => setImmediate(() => transport.close()));
      sandbox.configure({
        intercept: () => (moment === 'a wait' ? 'drop' : transport.close().then(() => 'stall')),
      });
      const call = transport.stage(parcelOf());
      if (moment === 'a login') void transport.close();
      await expect(call).rejects.toThrow('closed from our side');
      await expect(transport.list()).rejects.toThrow('closed from our side');
      expect(sandbox.files('upload')).toEqual([]);
    },
  );

  test('a refused login is not retried', async () => {
    const sandbox = await testSandbox();
    const { account } = await connect({ ...sandbox.elma, sftp: { ...sandbox.elma.sftp, user: 'other' } });
    const waits: number[] = [];
    const transport = await account.transport((_, wait) => waits.push(wait));
    await expect(transport.list()).rejects.toMatchObject({ code: 'login', transient: false });
    expect(waits).toEqual([]);
  });
});
