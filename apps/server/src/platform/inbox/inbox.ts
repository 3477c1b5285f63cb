import { Inject, Injectable } from '@nestjs/common';
import { bufferSource, errorCode, formatBytes, limitExceeded, syncFolder, type Source } from 'ibanwerk/files';
import { randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { access, lstat, mkdir, open, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { FOLDER_MODE, inboxAreas, makeFolder } from '../../settings/folders.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { AuditTrail, SYSTEM } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import type { Tx } from '../database/sql.js';
import { FileStore, type StoredFile } from '../file-store/file-store.js';
import { Findings } from '../findings/findings.js';
import type { WorkContext } from '../jobs/job.js';
import { countFiles, isUnchanged, listEntries, settled, type Entry } from './folder-scan.js';
import { inboxFolder, type Box } from './folders.js';
import { InboxReceiptEntity } from './inbox-receipt.entity.js';
import { MountMarkers } from './mount-markers.js';
import { Outbox } from './outbox.js';

export interface Arrival {
  readonly owner: string;
  readonly file: StoredFile;
}

export interface Intake {
  readonly area: string;
  /** The folders that are made and read. Without it, every folder is an owner's. */
  readonly owners?: readonly string[];
  /** An owner's later files wait behind one that fails. */
  readonly inOrder?: boolean;
  /** Called once for each file that arrives, in the transaction that stores it. */
  receive(tx: Tx, arrival: Arrival): Promise<unknown>;
  /** Told of each owner with a file or folder that cannot be read. Without it, that fails the job. */
  unreadable?(owner: string): void;
}

/** Faults of one file or folder. A full disk or a lost database is the service's. */
const UNREADABLE = ['EACCES', 'EPERM', 'EBUSY', 'EIO', 'ENAMETOOLONG'];

const CLAIM = /^\.taking-([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;

/**
 * Takes each file exactly once. It is moved into a hidden folder named by a new id, stored together with a
 * receipt for that id, and only then removed. After a crash the receipt tells a file that is stored
 * already from the same file sent again.
 */
@Injectable()
export class Inbox {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: FileStore,
    private readonly outbox: Outbox,
    private readonly markers: MountMarkers,
    private readonly findings: Findings,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** Call it from a job, whose lock keeps other nodes out. A file that fails holds up no other owner's. */
  async collect(intake: Intake, context: WorkContext): Promise<void> {
    const { area } = intake;
    const errors: unknown[] = [];
    const waiting = new Set<string>();
    const keep = (owner: string, error: unknown): void => {
      if (intake.inOrder) waiting.add(owner);
      if (intake.unreadable && UNREADABLE.includes(errorCode(error) ?? '')) intake.unreadable(owner);
      else errors.push(error);
    };
    await this.markers.prepare(context.manager, inboxFolder(this.settings));
    const { owners, strays } = await this.survey(intake);
    const files: (Entry & { owner: string })[] = [];
    let count = strays;
    for (const owner of owners) {
      const folder = inboxFolder(this.settings, area, owner);
      try {
        for (const claim of await claimsIn(folder))
          await this.take(intake, owner, claim, context).catch((error) => keep(owner, error));
        for (const entry of await listEntries(folder)) {
          if (entry.stats.isFile()) files.push({ ...entry, owner });
          else count++;
        }
      } catch (error) {
        keep(owner, error);
      }
    }

    for (const file of await settled(files, this.settings.inbox.settleTime, context.signal)) {
      if (waiting.has(file.owner)) continue;
      await context.assertHeld();
      await claimFile(inboxFolder(this.settings, area, file.owner), file)
        .then((claim) => (claim ? this.take(intake, file.owner, claim, context) : undefined))
        .catch((error) => keep(file.owner, error));
    }

    const left = {
      kind: 'inbox-file-left' as const,
      subject: { type: 'inbox', id: area },
      parameters: { count },
    };
    await this.findings.set(context.manager, left, count > 0);
    if (errors.length > 0) throw errors[0];
  }

  /** Raises a finding while files lie in the inbox itself, or in a folder of it that no job reads. */
  async watchOtherFolders(context: WorkContext): Promise<void> {
    await this.markers.assertMounted(context.manager, inboxFolder(this.settings));
    const areas = inboxAreas(this.settings);
    const folders: string[] = [];
    let count = 0;
    for (const entry of await listEntries(inboxFolder(this.settings))) {
      const files = areas.has(entry.name) ? 0 : await countFiles(entry);
      count += files;
      if (files > 0 && entry.stats.isDirectory()) folders.push(entry.name);
    }
    const subject = { type: 'inbox', id: 'inbox' };
    const parameters = { count, owner: folders.sort() };
    await this.findings.set(context.manager, { kind: 'inbox-file-left', subject, parameters }, count > 0);
  }

  /** The owners' folders, and how many things lie where we would never take them. */
  private async survey({ area, owners: given }: Intake): Promise<{ owners: string[]; strays: number }> {
    for (const owner of given ?? ['']) await makeFolder(inboxFolder(this.settings, area, owner));
    const owners: string[] = [];
    let strays = 0;
    for (const { name, path, stats } of await listEntries(inboxFolder(this.settings, area))) {
      // Here a link is the operator's doing, and is followed.
      const isFolder = stats.isDirectory() || (stats.isSymbolicLink() && (await isFolderAt(path)));
      if (!isFolder || !path.equals(Buffer.from(inboxFolder(this.settings, area, name)))) strays++;
      else if (given?.includes(name) ?? true) owners.push(name);
      else strays += (await listEntries(path.toString())).length;
    }
    return { owners, strays };
  }

  private async take(intake: Intake, owner: string, claim: string, context: WorkContext): Promise<void> {
    const id = basename(claim).replace(CLAIM, '$1');
    const [entry] = await listEntries(claim);
    if (entry) {
      const stored =
        (await context.manager.getRepository(InboxReceiptEntity).findOneBy({ id }))?.stored ??
        (await context.transaction((tx) => this.receive(tx, intake, { id, owner, entry })));
      if (!stored)
        context.tell({ owner, name: entry.name, outcome: 'refused: larger than limits.inputBytes' });
      if (stored) await rm(entry.path).catch(unlessStillOpen);
      else await rename(entry.path, join(dirname(claim), `${id}.refused`));
    }
    await rmdir(claim).catch(unlessStillOpen);
  }

  private async receive(
    tx: Tx,
    intake: Intake,
    { id, owner, entry }: { id: string; owner: string; entry: Entry },
  ): Promise<boolean> {
    const box = { area: intake.area, owner };
    const fits = entry.stats.size <= this.settings.limits.inputBytes;
    await tx.getRepository(InboxReceiptEntity).insert({ id, stored: fits, receivedAt: this.clock.now() });
    if (!fits) {
      await this.refuse(tx, box, id, entry);
      return false;
    }
    const file = await this.store.put(tx, sourceOf(entry));
    if (!(await isUnchanged(entry))) throw new Error('A file in the inbox was written to while it was read.');
    await this.audit.record(tx, {
      actor: SYSTEM,
      action: 'file.received',
      subject: { type: 'file', id: file.id },
      details: { ...box, size: file.size, sha256: file.sha256 },
    });
    await intake.receive(tx, { owner, file });
    return true;
  }

  /** Refuses a file that is too large. Storing it could fill the database, so it stays in the inbox under an ignored name. */
  private async refuse(tx: Tx, box: Box, id: string, { name, stats }: Entry): Promise<void> {
    const { message } = limitExceeded(name, this.settings.limits, 'inputBytes');
    const note = bufferSource(
      `${name}.refused.txt`,
      [
        `Die Datei wurde abgewiesen, denn sie ist größer als ${formatBytes(this.settings.limits.inputBytes)}.`,
        `Bitte teilen Sie sie auf, und senden Sie die Teile einzeln. Sie liegt als ${id}.refused im Eingang.`,
        '',
        message,
        `It is in the inbox as ${id}.refused.\r\n`,
      ].join('\r\n'),
    );
    const stored = await this.store.put(tx, note);
    await tx.getRepository(InboxReceiptEntity).update({ id }, { noteFileId: stored.id });
    await this.outbox.put(tx, box, stored);
    await this.findings.raise(tx, {
      kind: 'inbox-file-too-large',
      subject: { type: 'inbox-file', id },
      parameters: { ...box, size: stats.size },
    });
  }
}

/**
 * While someone has a file open, SMB refuses to remove it, and NFS keeps it under a hidden name. The file is stored
 * by then, so its claim holds up nothing, and a later run removes it.
 */
function unlessStillOpen(error: unknown): void {
  if (!['EBUSY', 'ENOTEMPTY', 'EEXIST'].includes(errorCode(error) ?? '')) throw error;
}

async function claimsIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const claims = entries.filter((entry) => entry.isDirectory() && CLAIM.test(entry.name));
  return claims.map(({ name }) => join(folder, name));
}

/** Gives nothing if the file has changed or gone since it settled. */
async function claimFile(folder: string, file: Entry): Promise<string | undefined> {
  if (!(await isUnchanged(file))) return undefined;
  // A file that we cannot read stays where people see it.
  await access(file.path, constants.R_OK);
  const claim = join(folder, `.taking-${randomUUID()}`);
  await mkdir(claim, FOLDER_MODE);
  try {
    await rename(file.path, join(claim, file.name));
  } catch (error) {
    await rmdir(claim);
    throw error;
  }
  await syncFolder(claim);
  await syncFolder(folder);
  return claim;
}

function isFolderAt(link: Buffer): Promise<boolean> {
  const target = Buffer.concat([link, Buffer.from('/')]);
  return lstat(target).then(
    () => true,
    () => false,
  );
}

function sourceOf({ name, path }: Entry): Source {
  return {
    name,
    async *open() {
      const file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
      yield* file.createReadStream({ highWaterMark: 1024 * 1024 }) as AsyncIterable<Buffer>;
    },
  };
}
