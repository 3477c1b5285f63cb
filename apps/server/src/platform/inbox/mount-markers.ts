import { Inject, Injectable } from '@nestjs/common';
import { errorCode, syncFolder } from 'ibanwerk/files';
import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FILE_MODE, makeFolder, makeFolders } from '../../settings/folders.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { execute, type Tx } from '../database/sql.js';
import { exists } from './folder-scan.js';
import { inboxFolder, outboxFolder } from './folders.js';
import { MarkedFolderEntity } from './marked-folder.entity.js';

const MARKER = '.ibanwerk';

/** The top folder may belong to root, as an SFTP server's chroot does. It then works without a marker. */
const READ_ONLY = ['EACCES', 'EPERM', 'EROFS'];

/**
 * Tells the inbox and the outbox from the empty mount point that a lost share leaves. Each gets a marker file at
 * its first use, and is not used again while that file is missing.
 *
 * The database remembers the markers below `inbox.folder`. Those in the data folder are remembered only until the
 * process ends: with an external database, that folder need not outlast a container.
 */
@Injectable()
export class MountMarkers {
  private readonly seen = new Set<string>();

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /** Makes and marks inbox and outbox, with the folders that the settings name. */
  async prepareAll(tx: Tx): Promise<void> {
    for (const folder of this.folders) await this.prepare(tx, folder);
    await makeFolders(this.settings);
  }

  /** Makes and marks the inbox or the outbox at its first use. Throws if its marker has gone since. */
  async prepare(tx: Tx, folder: string): Promise<void> {
    if (!(await this.assertMounted(tx, folder))) {
      await makeFolder(folder);
      try {
        await appendFile(join(folder, MARKER), '', { mode: FILE_MODE });
      } catch (error) {
        if (READ_ONLY.includes(errorCode(error) ?? '')) return;
        throw error;
      }
      await syncFolder(folder);
    }
    if (this.seen.has(folder)) return;
    if (this.settings.inbox.folder !== undefined)
      await execute(tx, 'INSERT INTO marked_folders VALUES ($1) ON CONFLICT DO NOTHING', [folder]);
    this.seen.add(folder);
  }

  /** Throws if the folder has had a marker and lacks it now. Gives whether it has one. */
  async assertMounted(tx: Tx, folder: string): Promise<boolean> {
    // Asked first, since another node may mark the folder between the two looks.
    const wasMarked =
      this.seen.has(folder) || (await tx.getRepository(MarkedFolderEntity).existsBy({ path: folder }));
    const marker = join(folder, MARKER);
    if (await exists(marker)) return true;
    if (!wasMarked) return false;
    throw new Error(
      `The file ${marker} is missing, so the share seems not to be mounted. Mount it. ` +
        'If you meant to use a new folder, create an empty file of that name.',
    );
  }

  get folders(): string[] {
    return [inboxFolder(this.settings), outboxFolder(this.settings)];
  }
}
