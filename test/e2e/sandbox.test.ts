import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { readFeedback } from 'ibanwerk/elma';
import { bufferSource } from 'ibanwerk/files';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parse } from 'yaml';
import { CLI, ibanwerk, scratchFolder } from '../harness/cli.js';
import { connect, testSandbox } from '../harness/sandbox.js';
import { parcelOf } from '../harness/transport-suite.js';
import { leer, rehearsal, report, requestXml } from './sandbox.fixture.js';

const THREE = () => [report(), report({ idNr: '12345678903' }), report({ content: leer('AUFHE') })];
const shapes = (replies: { codes?: unknown[] }[]) =>
  replies.map(({ codes }) => codes?.join(' ') ?? 'feedback');
const PATIENCE = { timeout: 120_000 };

describe('answers', () => {
  test('can be split, reversed, repeated and ahead of the feedback', async () => {
    const behaviour = { recordsPerAnswer: 2, reverseAnswers: true, repeatAnswers: 1, answersFirst: true };
    const { send, receive } = await rehearsal(behaviour);
    await send(THREE());
    expect(shapes(await receive())).toEqual(['07', '00 01', '07', '00 01', 'feedback']);
  });

  test('can be held, also across a restart', async () => {
    const first = await rehearsal({ holdAnswers: true, holdFeedback: true });
    await first.send(THREE());
    expect(await first.receive()).toEqual([]);
    first.sandbox.configure({ holdAnswers: false });
    expect(shapes(await first.receive())).toEqual(['00 01 07']);
    await first.sandbox.close();
    expect(shapes(await (await rehearsal({ folder: first.sandbox.folder })).receive())).toEqual(['feedback']);
  });

  test('can be delayed', async () => {
    const { send, receive, sandbox } = await rehearsal({ answerDelay: 3_600_000 });
    await send(THREE());
    expect(shapes(await receive())).toEqual(['feedback']);
    sandbox.configure({ answerDelay: 200 });
    await send([report()]);
    await vi.waitFor(() => expect(sandbox.files('download')).toHaveLength(2), PATIENCE);
    expect(shapes(await receive())).toEqual(['feedback', '00']);
  });

  test('can carry any code, and feedback any status', async () => {
    const { send, receive } = await rehearsal({ codeFor: () => '99', acceptedStatus: 'E-0' });
    await send([report()]);
    const [feedback, answer] = await receive();
    expect([(await readFeedback(feedback!.source)).verdict, answer!.codes]).toEqual(['unclear', ['99']]);
  });

  test('come after a restart for an upload that was taken but not finished', async () => {
    const first = await rehearsal({ holdAnswers: true, holdFeedback: true });
    await first.send(THREE());
    await first.sandbox.close();
    const received = join(first.sandbox.folder, 'received');
    rmSync(join(received, readdirSync(received)[0]!, 'outcome.json'));
    const { sandbox, receive } = await rehearsal({ folder: first.sandbox.folder });
    await sandbox.idle();
    expect(shapes(await receive())).toEqual(['feedback', '00 01 07']);
  });
});

describe('connections', () => {
  test('with random drops, each report still arrives once', async () => {
    let done = 0;
    let begun = 0;
    const { codesOf, sandbox } = await rehearsal({ dropRate: 0.02, seed: 7 });
    // A drop before a request shows as a step that has no second phase.
    sandbox.configure({ intercept: ({ phase }) => void (phase === 'before' ? begun++ : done++) });
    for (let round = 0; round < 5; round++) expect(await codesOf([report()])).toEqual(['00']);
    expect(sandbox.totals()).toMatchObject({ records: 5, repeated: 0 });
    expect(begun).toBeGreaterThan(done);
  });

  test('can all be cut', async () => {
    const sandbox = await testSandbox();
    const { transport } = await connect(sandbox.elma);
    await transport.check();
    expect([sandbox.cutConnections(), sandbox.cutConnections()]).toEqual([1, 0]);
    expect(await transport.list()).toEqual([]);
  });

  test('reach nothing but the two directories, and write only into one', async () => {
    const sandbox = await testSandbox();
    const using = async (sftp: object) =>
      (await connect({ ...sandbox.elma, sftp: { ...sandbox.elma.sftp, ...sftp } })).transport;
    for (const uploadDirectory of ['download', 'received', 'upload/../..'])
      await expect((await using({ uploadDirectory })).stage(parcelOf())).rejects.toMatchObject({
        code: 'refused',
      });
    const root = await using({ downloadDirectory: '/' });
    expect(await root.list()).toEqual([]);
    expect(await root.fetch({ name: 'host-key.pem', bytes: 1, modifiedAt: new Date() })).toBeNull();
  });
});

describe('ibanwerk sandbox', () => {
  test('prints settings that work, uses the register, and ends on SIGTERM', async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'people.csv'), 'IdNr;GebDt\n86095742719;04.03.1970\n');
    const child = spawn(process.execPath, [CLI, 'sandbox', '--port', '0', '--people', 'people.csv'], { cwd });
    onTestFinished(() => void child.kill('SIGKILL'));
    const notes = text(child.stderr);
    const [settings] = await once(child.stdout, 'data');
    const { account, transport } = await connect(parse(String(settings)).elma);

    const id = randomUUID();
    const parcel = parcelOf(Buffer.from(requestXml(id, [report({ at: new Date().toISOString() })])));
    Object.assign(parcel, {
      names: account.fileNames('IBANMeldung', id),
      signature: await account.sign(parcel.document),
    });
    await transport.stage(parcel);
    await transport.commit(parcel);
    await vi.waitFor(async () => expect(await transport.list()).toHaveLength(2), PATIENCE);
    const [feedback, answer] = await transport.list();
    expect((await readFeedback(bufferSource('f', (await transport.fetch(feedback!))!))).verdict).toBe(
      'accepted',
    );
    expect(String(await transport.fetch(answer!))).toContain('AllgRC>01<');

    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(await notes).toContain('Records answered: 1.');
  });

  test('refuses a port in use, a bad number and a bad register', async () => {
    const cwd = scratchFolder();
    const { port } = (await testSandbox()).settings.sftp;
    writeFileSync(join(cwd, 'people.csv'), 'IdNr;GebDt\n86095742719;4.3.70\n');
    for (const [args, status, cause] of [
      [['--port', String(port)], 2, `cannot listen on port ${port}`],
      [['--split', '0'], 2, 'from 1 to 50000'],
      [['--people', 'people.csv'], 1, 'people.csv, line 2, GebDt'],
    ] as const) {
      const run = await ibanwerk(['sandbox', ...args], { cwd });
      expect(run).toMatchObject({ status, stderr: expect.stringContaining(cause) });
    }
  });
});
