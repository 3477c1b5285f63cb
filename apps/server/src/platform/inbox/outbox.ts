import { Inject, Injectable } from '@nestjs/common';
import { safeFileName, syncFolder, type Source } from 'ibanwerk/files';
import { randomUUID } from 'node:crypto';
import { open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { FILE_MODE, makeFolder } from '../../settings/folders.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { AuditTrail, SYSTEM } from '../audit/audit-trail.js';
import { Database } from '../database/database.js';
import { lockUntilCommit, rows, type Tx } from '../database/sql.js';
import { FileStore, type StoredFile } from '../file-store/file-store.js';
import type { WorkContext, Worker } from '../jobs/job.js';
import { exists, orIfMissing } from './folder-scan.js';
import { outboxFolder, type Box } from './folders.js';
import { MountMarkers } from './mount-markers.js';
import { OutboxFileEntity } from './outbox-file.entity.js';

/**
 * Hands out each file whole and exactly once: write it under a hidden name, commit that name, rename, delete
 * the row. After a crash, a committed draft that is gone was renamed, and may have been fetched already.
 */
@Injectable()
export class Outbox implements Worker {
  readonly name = 'outbox';

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly store: FileStore,
    private readonly audit: AuditTrail,
    private readonly markers: MountMarkers,
  ) {}

  /** The file appears after `tx` commits. If its name is taken, it gets a number. */
  async put(tx: Tx, { area, owner }: Box, file: StoredFile, name: string = file.name): Promise<void> {
    await tx.getRepository(OutboxFileEntity).insert({ id: randomUUID(), area, owner, name, fileId: file.id });
  }

  /** Deletes the copies of stored files that nobody has fetched from an area yet. Only for files with unique names. */
  async takeBack(tx: Tx, area: string, fileIds: readonly string[]): Promise<void> {
    if (fileIds.length > 0) await this.markers.assertMounted(tx, outboxFolder(this.settings));
    const folder = outboxFolder(this.settings, area);
    const owners = await readdir(folder, { withFileTypes: true }).catch(orIfMissing([]));
    for (const id of fileIds) {
      const file = await this.store.find(id, tx);
      if (!file) continue;
      for (const owner of owners.filter((entry) => !entry.isFile()))
        await rm(join(folder, owner.name, safeFileName(file.name)), { force: true });
    }
  }

  /**
   * The names, in lower case, that a new file in this box would collide with. They hold until `tx` commits, so call
   * this before the first audit entry, whose lock comes last everywhere.
   */
  async takenNames(tx: Tx, { area, owner }: Box): Promise<Set<string>> {
    await lockUntilCommit(tx, `outbox-names:${area}/${owner}`);
    // In this order, since a row is deleted only after its file has appeared.
    const queued = await tx.getRepository(OutboxFileEntity).findBy({ area, owner });
    // If the folder is out of reach, handing out will say so.
    const present = await readdir(outboxFolder(this.settings, area, owner)).catch(() => []);
    return new Set([...queued.map(({ name }) => name), ...present].map((name) => name.toLowerCase()));
  }

  async pending(): Promise<string[]> {
    const sql = 'SELECT id FROM outbox_files ORDER BY position';
    return (await rows<{ id: string }>(this.database.manager, sql)).map(({ id }) => id);
  }

  async run(id: string, context: WorkContext): Promise<void> {
    const entry = await context.manager.getRepository(OutboxFileEntity).findOneBy({ id });
    if (!entry) return;
    const { area, owner, fileId } = entry;
    const folder = outboxFolder(this.settings, area, owner);
    const root = outboxFolder(this.settings);
    await this.markers.prepare(context.manager, root);
    // Each attempt has its own draft, so a node that has lost the lock cannot touch the draft of the node that took over.
    const draft = entry.draft ?? `.${id}.${randomUUID()}.tmp`;
    const path = join(folder, draft);
    if (!entry.draft) {
      await writeDraft(path, await this.store.open(fileId), context.signal);
      // A draft on a bare mount point would later be missed, and so count as handed out.
      await this.markers.assertMounted(context.manager, root);
      await context.manager.getRepository(OutboxFileEntity).update({ id }, { draft });
    }
    await context.transaction(async (tx) => {
      await lockUntilCommit(tx, `outbox:${area}/${owner}`);
      if (await exists(path)) await rename(path, await freePath(folder, entry.name));
      await removeDrafts(folder, id);
      await syncFolder(folder);
      await this.markers.assertMounted(tx, root);
      await tx.getRepository(OutboxFileEntity).delete({ id });
      const subject = { type: 'file', id: fileId };
      await this.audit.record(tx, {
        actor: SYSTEM,
        action: 'file.handed-out',
        subject,
        details: { area, owner },
      });
    });
  }
}

async function writeDraft(path: string, source: Source, signal: AbortSignal): Promise<void> {
  await makeFolder(dirname(path));
  const file = await open(path, 'wx', FILE_MODE);
  try {
    await writeFile(file, source.open(), { signal });
    await file.sync();
  } catch (error) {
    // On a full disk, half a file only takes room from the rest.
    await rm(path, { force: true });
    throw error;
  } finally {
    await file.close();
  }
  await syncFolder(dirname(path));
}

/** Removes the drafts of crashed attempts. It fails if the folder is missing, since the draft has then gone with it. */
async function removeDrafts(folder: string, id: string): Promise<void> {
  const drafts = (await readdir(folder)).filter((name) => name.startsWith(`.${id}.`));
  for (const name of drafts) await rm(join(folder, name), { force: true });
}

/** `answer.csv.gz`, `answer_2.csv.gz` and so on. A long name is cut before its extension. */
export function numberedName(name: string, number: number): string {
  const extension = /(?<=.)(\.[A-Za-z\d]{1,8})(\.gz)?$/.exec(name)?.[0] ?? '';
  const stem = safeFileName(name.slice(0, name.length - extension.length));
  return `${stem}${number > 1 ? `_${number}` : ''}${extension}`;
}

async function freePath(folder: string, name: string): Promise<string> {
  for (let number = 1; ; number++) {
    const path = join(folder, numberedName(name, number));
    if (!(await exists(path))) return path;
  }
}
