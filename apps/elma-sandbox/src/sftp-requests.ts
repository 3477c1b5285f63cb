import { errorCode } from 'ibanwerk/files';
import ssh2, { type Attributes, type SFTPWrapper } from 'ssh2';
import type { Fault, Step } from './behaviour.js';
import type { FileSystem } from './file-system.js';

const { STATUS_CODE } = ssh2.utils.sftp;

const STATUS_OF: Record<string, number> = {
  ENOENT: STATUS_CODE.NO_SUCH_FILE,
  EACCES: STATUS_CODE.PERMISSION_DENIED,
};

export interface SessionHooks {
  /** `continues` marks a read or write that is not a file's first. */
  faultAt(step: Step, continues: boolean): Promise<Fault | undefined>;
  /** A file may have become complete. */
  onChange(): void;
  drop(): void;
}

/** Carries a request out, and returns how to reply to it if that takes more than "OK". */
type Work = () => (() => void) | void;

/** Serves one SFTP session, a request at a time. Returns what ends it. */
export function serveSftp(sftp: SFTPWrapper, files: FileSystem, hooks: SessionHooks): () => Promise<void> {
  let queue = Promise.resolve();
  let silenced = false;

  const attempt = (id: number, work: Work): (() => void) => {
    try {
      return work() ?? (() => sftp.status(id, STATUS_CODE.OK));
    } catch (error) {
      return () => sftp.status(id, STATUS_OF[errorCode(error) ?? ''] ?? STATUS_CODE.FAILURE);
    }
  };

  async function serve(id: number, step: Omit<Step, 'phase'>, continues: boolean, work: Work): Promise<void> {
    let fault = await hooks.faultAt({ ...step, phase: 'before' }, continues);
    if (!fault) {
      const reply = attempt(id, work);
      // Before the reply: the client must cope with an ELMA that is quicker than the network.
      if (step.operation === 'RENAME' || step.operation === 'CLOSE') hooks.onChange();
      fault = await hooks.faultAt({ ...step, phase: 'after' }, continues);
      if (!fault) return reply();
    }
    if (fault === 'refuse') return sftp.status(id, STATUS_CODE.FAILURE);
    silenced = true;
    if (fault === 'drop') hooks.drop();
  }

  function on<Rest extends unknown[]>(
    operation: string,
    work: (id: number, path: string, handle: Buffer, ...rest: Rest) => ReturnType<Work>,
  ): void {
    sftp.on(operation, (id: number, target: string | Buffer, ...rest: Rest) => {
      const continues = (operation === 'READ' || operation === 'WRITE') && rest[0] !== 0;
      const run = async (): Promise<void> => {
        if (silenced) return;
        const path = typeof target === 'string' ? files.resolve(target) : files.pathOf(target);
        await serve(id, { operation, path }, continues, () => work(id, path, Buffer.from(target), ...rest));
      };
      queue = queue.then(run).catch(() => hooks.drop());
    });
  }

  const end = (id: number) => () => sftp.status(id, STATUS_CODE.EOF);
  on(
    'REALPATH',
    (id, path) => () => sftp.name(id, [{ filename: path, longname: path, attrs: {} as Attributes }]),
  );
  on('OPENDIR', (id, path) => sftp.handle.bind(sftp, id, files.openDirectory(path)));
  on('READDIR', (id, _, handle) => {
    const entries = files.readDirectory(handle);
    return entries.length > 0 ? () => sftp.name(id, entries) : end(id);
  });
  on('OPEN', (id, path, _, flags: number) => sftp.handle.bind(sftp, id, files.open(path, flags)));
  on('READ', (id, _, handle, offset: number, length: number) => {
    const data = files.read(handle, offset, length);
    return data.length > 0 ? () => sftp.data(id, data) : end(id);
  });
  on('WRITE', (_id, _, handle, offset: number, data: Buffer) => files.write(handle, offset, data));
  on('CLOSE', (_id, _, handle) => files.close(handle));
  on('RENAME', (_id, path, _, to: string) => files.rename(path, files.resolve(to)));
  on('REMOVE', (_id, path) => files.remove(path));
  for (const operation of ['STAT', 'LSTAT', 'FSTAT'])
    on(operation, (id, path) => sftp.attrs.bind(sftp, id, files.stat(path)));
  for (const operation of ['SETSTAT', 'FSETSTAT'])
    on(operation, (_id, path, _, { mode }: Partial<Attributes>) => files.chmod(path, mode));

  return () => queue.then(() => files.closeAll());
}
