import { randomBytes, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileNames, makeKeyPem, parseHostKey, type Parcel, type Transport } from 'ibanwerk/elma';
import { bufferSource } from 'ibanwerk/files';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { SandboxSettings } from '../../apps/elma-sandbox/src/sandbox.js';
import { scratchFolder } from './cli.js';
import { startRelay } from './relay.js';
import { connect } from './sandbox.js';

/** An SFTP server for the current test that leaves uploads alone. `folder` holds `upload` and `download`. */
export type StartPeer = () => Promise<{ folder: string; settings: SandboxSettings }>;

export function parcelOf(content: Buffer = randomBytes(1000)): Parcel & { content: Buffer } {
  const names = fileNames({ dataType: 'IBANMeldung', accountId: '1234567890', id: randomUUID() });
  const document = bufferSource(names.document, content);
  return { names, document, content, bytes: content.length, signature: randomBytes(256) };
}

const WHOLE = '<n1:ELMA>answer</n1:ELMA>\n';
const LONG_AGO = new Date(Date.now() - 86_400_000);

async function fetchAll(transport: Transport) {
  const fetched: Record<string, string | undefined> = {};
  for (const file of await transport.list()) {
    fetched[file.name] = (await transport.fetch(file))?.toString();
    if (fetched[file.name] !== undefined) await transport.remove(file);
  }
  return fetched;
}

/** What the transport must do with any SFTP server. */
export function transportSuite(startPeer: StartPeer) {
  async function setUp(sftp: object = {}) {
    const { folder, settings } = await startPeer();
    const open = async (changes: object) =>
      (await connect({ ...settings, sftp: { ...settings.sftp, backOff: '1ms', ...changes } })).transport;
    const upload = (name = '') => join(folder, 'upload', name);
    const download = (name = '') => join(folder, 'download', name);
    const uploads = () => fs.readdirSync(upload()).sort();
    const offer = (name: string, content: string | Buffer = WHOLE, time = LONG_AGO) => {
      fs.writeFileSync(download(name), content);
      fs.utimesSync(download(name), time, time);
    };
    /** As ELMA does: takes the parcel if its XML is there, which must be whole and have its signature. */
    const take = ({ names, content, signature }: ReturnType<typeof parcelOf>) => {
      if (!fs.existsSync(upload(names.document))) return 0;
      expect(fs.readFileSync(upload(names.document)).equals(content)).toBe(true);
      expect(fs.readFileSync(upload(names.signature))).toEqual(signature);
      for (const name of Object.values(names)) fs.rmSync(upload(name));
      return 1;
    };
    return { settings, open, transport: await open(sftp), upload, download, uploads, offer, take };
  }

  describe('logging in', () => {
    test('a check sends nothing', async () => {
      const { transport, uploads } = await setUp();
      await transport.check();
      expect(uploads()).toEqual([]);
    });

    test('takes a fingerprint, and one pin among several', async () => {
      const { open, settings } = await setUp();
      const hostKey = [`SHA256:${'A'.repeat(43)}`, parseHostKey(settings.sftp.hostKey)?.fingerprint];
      expect(await (await open({ hostKey })).list()).toEqual([]);
    });

    test('refuses another host key, and shows it', async () => {
      const { transport, settings, uploads } = await setUp({ hostKey: `SHA256:${'A'.repeat(43)}` });
      const message = expect.stringContaining(parseHostKey(settings.sftp.hostKey)!.fingerprint);
      await expect(transport.stage(parcelOf())).rejects.toMatchObject({ code: 'host-key', message });
      expect(uploads()).toEqual([]);
    });

    test('says so if the key or the user is refused, or no algorithm fits', async () => {
      const { open } = await setUp();
      const file = join(scratchFolder(), 'other.pem');
      fs.writeFileSync(file, await makeKeyPem(new Date()));
      for (const [changes, setting] of [
        [{ key: { file } }, 'elma.key'],
        [{ user: 'somebody-else' }, 'elma.sftp.user'],
        [{ algorithms: { cipher: ['3des-cbc'] } }, 'elma.sftp.algorithms'],
        [{ algorithms: { cipher: ['aes-256'] } }, 'elma.sftp.algorithms'],
      ] as const) {
        const message = expect.stringContaining(setting);
        await expect((await open(changes)).list()).rejects.toMatchObject({ code: 'login', message });
      }
    });

    test('a check names the setting of a missing directory', async () => {
      const { transport } = await setUp({ downloadDirectory: 'elsewhere' });
      await expect(transport.check()).rejects.toThrow(/elma\.sftp\.downloadDirectory/);
    });
  });

  describe('sending', () => {
    test('stages under temporary names, and commits under the final ones', async () => {
      const { transport, upload, uploads, take } = await setUp();
      const parcel = parcelOf(randomBytes(3_000_001));
      await transport.stage(parcel);
      expect(uploads()).toEqual([`${parcel.names.signature}.tmp`, `${parcel.names.document}.tmp`]);
      await transport.commit(parcel);
      expect(fs.statSync(upload(parcel.names.document)).mode & 0o777).toBe(0o660);
      expect([take(parcel), uploads()]).toEqual([1, []]);
      await transport.commit(parcel);
      expect(uploads()).toEqual([]);
    });

    type Files = Record<string, 'whole' | 'part'>;
    test.each<[string, Files, number]>([
      ['between the renames', { 'xml.tmp': 'whole', sig: 'whole' }, 1],
      ['when the lone signature was cleared away', { 'xml.tmp': 'whole' }, 1],
      ['when the temporary XML was cleared away', { 'sig.tmp': 'whole' }, 1],
      ['when the temporary files were damaged', { 'xml.tmp': 'part', 'sig.tmp': 'part' }, 1],
      ['with an older signature in the way', { 'xml.tmp': 'whole', 'sig.tmp': 'whole', sig: 'part' }, 1],
      ['within a rename that links first', { 'xml.tmp': 'whole', xml: 'whole', sig: 'whole' }, 1],
      ['before ELMA has taken the files', { xml: 'whole', sig: 'whole' }, 1],
      ['after ELMA has taken them', {}, 0],
    ])('resumes a commit %s', async (_, files, times) => {
      const { transport, upload, uploads, take } = await setUp();
      const parcel = parcelOf();
      for (const [ending, state] of Object.entries(files)) {
        const content = ending.startsWith('xml') ? parcel.content : parcel.signature;
        const name = parcel.names.document.replace(/xml$/, ending);
        fs.writeFileSync(upload(name), state === 'whole' ? content : content.subarray(0, 9));
      }
      await transport.commit(parcel);
      expect([take(parcel), uploads()]).toEqual([times, []]);
    });

    test('does not take a missing directory for a parcel that was sent', async () => {
      const { transport } = await setUp({ uploadDirectory: 'elsewhere' });
      await expect(transport.commit(parcelOf())).rejects.toMatchObject({ code: 'refused' });
    });

    test('refuses to stage a file of another size than was stored', async () => {
      const { transport } = await setUp();
      await expect(transport.stage({ ...parcelOf(), bytes: 1001 })).rejects.toThrow(/1001 bytes.*lists 1000/);
    });

    test('passes on a fault of the source as it is', async () => {
      const { transport } = await setUp();
      const fault = new Error('the database is gone');
      async function* open() {
        yield Buffer.from('<');
        throw fault;
      }
      await expect(transport.stage({ ...parcelOf(), document: { name: 'x', open } })).rejects.toBe(fault);
    });

    test('sends once, wherever the connection is cut', async () => {
      const { open, settings, uploads, take } = await setUp();
      let countdown = 0;
      let sent = 0;
      let parcel = parcelOf();
      const port = await startRelay(settings.sftp.port, () => {
        // ELMA takes the files as soon as their rename is complete, before its reply arrives.
        if (!uploads().includes(`${parcel.names.document}.tmp`)) sent += take(parcel);
        return countdown-- === 0 ? 'cut' : undefined;
      });
      const transport = await open({ port });
      let cuts = 0;
      for (; countdown <= 0; cuts++) {
        [countdown, sent, parcel] = [cuts, 0, parcelOf()];
        await transport.stage(parcel);
        await transport.commit(parcel);
        expect({ cuts, sent: sent + take(parcel), left: uploads() }).toEqual({ cuts, sent: 1, left: [] });
      }
      expect(cuts).toBeGreaterThan(40);
    });
  });

  describe('receiving', () => {
    test('lists the oldest first, and deletes only on request', async () => {
      const { transport, offer, download } = await setUp();
      const large = Buffer.concat([randomBytes(3_000_001), Buffer.from(WHOLE)]);
      offer('a.xml', WHOLE, new Date());
      offer('b.xml', large);
      const [b, a] = await transport.list();
      expect([b?.name, a?.name]).toEqual(['b.xml', 'a.xml']);
      expect((await transport.fetch(b!))?.equals(large)).toBe(true);
      expect(fs.readdirSync(download())).toHaveLength(2);
      await transport.remove(b!);
      await transport.remove(b!);
      expect(await transport.fetch(b!)).toBeNull();
      expect(fs.readdirSync(download())).toEqual(['a.xml']);
    });

    test('takes odd names as they are, and passes over folders and links', async () => {
      const { transport, offer, download } = await setUp();
      const names = ['..x.xml', '.hidden', '-rf *', 'a\nb\x1b[2J', 'Rückmeldung $(id).xml', 'x'.repeat(255)];
      for (const name of names) offer(name);
      fs.mkdirSync(download('folder'));
      fs.symlinkSync(download(names[0]), download('link.xml'));
      expect(await fetchAll(transport)).toEqual(Object.fromEntries(names.map((name) => [name, WHOLE])));
      expect(fs.readdirSync(download()).sort()).toEqual(['folder', 'link.xml']);
      const elsewhere = { name: '../upload/x.xml', bytes: 1, modifiedAt: LONG_AGO };
      await expect(transport.fetch(elsewhere)).rejects.toThrow(/Not a file of the download directory/);
    });

    test('leaves a file past the limit, and fetches the next', async () => {
      const { transport, offer } = await setUp({ downloadBytes: '1 KiB' });
      offer('a.xml', Buffer.alloc(1025));
      offer('b.xml', Buffer.alloc(1024));
      const [a, b] = await transport.list();
      const refusal = { code: 'too-large', message: expect.stringContaining('1 KiB') };
      await expect(transport.fetch(a!)).rejects.toMatchObject(refusal);
      await expect(transport.fetch({ ...a!, bytes: 10 })).rejects.toMatchObject(refusal);
      expect(await transport.fetch(b!)).toHaveLength(1024);
    });

    test('waits for a file that is being written, but not for ever', async () => {
      const { transport, offer } = await setUp();
      offer('half.xml', WHOLE.slice(0, 12), new Date());
      offer('empty.xml', '', new Date());
      offer('next.xml.tmp', WHOLE, new Date());
      offer('broken.xml', WHOLE.slice(0, 12));
      expect(await fetchAll(transport)).toStrictEqual({
        'broken.xml': WHOLE.slice(0, 12),
        'half.xml': undefined,
        'empty.xml': undefined,
      });
      offer('half.xml', WHOLE, new Date());
      expect(await fetchAll(transport)).toEqual({ 'half.xml': WHOLE });
    });

    test('neither fetches nor deletes a file that has changed since the listing', async () => {
      const { transport, offer, download } = await setUp();
      offer('a.xml');
      const [file] = await transport.list();
      offer('a.xml', WHOLE + WHOLE);
      expect(await transport.fetch(file!)).toBeNull();
      await transport.remove(file!);
      expect(fs.readdirSync(download())).toEqual(['a.xml']);
    });

    test('gets the whole file, wherever the connection is cut', async () => {
      const { open, settings, offer, download } = await setUp();
      let countdown = 0;
      const port = await startRelay(settings.sftp.port, () => (countdown-- === 0 ? 'cut' : undefined));
      const transport = await open({ port });
      const content = 'x'.repeat(100_000) + WHOLE;
      let cuts = 0;
      for (; countdown <= 0; cuts++) {
        countdown = cuts;
        offer('a.xml', content);
        expect(await fetchAll(transport)).toEqual({ 'a.xml': content });
        expect(fs.readdirSync(download())).toEqual([]);
      }
      expect(cuts).toBeGreaterThan(20);
    });
  });

  describe('a silent server', () => {
    test.each([
      ['at the greeting', 0, 'log in'],
      ['during an upload', 500_000, 'upload'],
      ['during a download', 1_500_000, 'download'],
    ])('is given up %s', async (_, after, action) => {
      const { open, settings, offer } = await setUp();
      let passed = 0;
      const port = await startRelay(settings.sftp.port, (data) => {
        if ((passed += data.length) <= after) return undefined;
        setImmediate(() => vi.advanceTimersByTime(4000));
        return 'stall';
      });
      const transport = await open({ port, timeout: '4s', attempts: 1 });
      // Time passes only in the stall, so that no earlier step runs out of it on a busy machine.
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
      onTestFinished(() => void vi.useRealTimers());
      offer('a.xml', Buffer.alloc(1_000_000));
      const round = transport.stage(parcelOf(randomBytes(1_000_000))).then(() => fetchAll(transport));
      await expect(round).rejects.toMatchObject({
        code: 'timeout',
        message: expect.stringContaining(action),
      });
    });
  });
}
