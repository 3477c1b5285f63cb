import { Injectable } from '@nestjs/common';
import type { Source } from 'ibanwerk/files';
import { rows, type Tx } from '../../../platform/database/sql.js';
import { Findings } from '../../../platform/findings/findings.js';
import type { JournalEntry } from '../../../platform/journal/file-names.js';
import { Journal } from '../../../platform/journal/journal.js';
import { unknownFiles } from '../../../platform/journal/unknown-files.js';
import { ACCOUNT } from '../deadlines.service.js';
import { DeliveryEntity } from '../delivery.entity.js';
import { JournalKeeper } from '../journal/journal-keeper.service.js';
import type { AdoptionRun } from './adoption-run.js';
import type { FoundFiles } from './found-files.js';

/** An import stores no row that it takes for unchanged or known. */
const IMPORTS_SINCE = `
  SELECT id FROM report_imports WHERE imported_at > $1 AND unchanged + known > 0 AND origin IN ('file', 'submission')
  ORDER BY id`;

const STORED = `
  SELECT uuid::text AS key FROM deliveries JOIN stored_files f ON f.id = xml_file_id WHERE f.erased_at IS NULL
  UNION ALL SELECT file_sha256 FROM downloads JOIN stored_files f ON f.id = file_id WHERE f.erased_at IS NULL`;

/** What an adoption means for the journal, and what the journal could not tell it. */
@Injectable()
export class JournalCatchUp {
  constructor(
    private readonly journal: Journal,
    private readonly keeper: JournalKeeper,
    private readonly findings: Findings,
  ) {}

  /** The last step within the adoption's transaction. */
  async noteGaps(run: AdoptionRun, found: FoundFiles): Promise<void> {
    const tx = run.context.manager;
    if (run.options.newJournal || (await this.journal.isJournal(tx, found.marks)))
      await this.journal.begin(tx);

    let count = 0;
    for (const uuid of found.erased) {
      const delivery = await tx.getRepository(DeliveryEntity).findOneBy({ uuid });
      if (!delivery?.stagedAt) count++;
    }
    if (count > 0) {
      await this.findings.raise(tx, { kind: 'journal-incomplete', subject: ACCOUNT, parameters: { count } });
      run.warnings.push(
        `${count} of the requests had been erased at a person's request, and cannot be adopted. ` +
          'Repeat that erasure, import a full export, and send the accepted reports again.',
      );
    }

    const since = run.caughtUpFrom ? await rows<{ id: string }>(tx, IMPORTS_SINCE, [run.caughtUpFrom]) : [];
    if (since.length === 0) return;
    const imports = since.map(({ id }) => id);
    await this.findings.raise(tx, {
      kind: 'imported-before-adoption',
      subject: ACCOUNT,
      parameters: { imports },
    });
    run.warnings.push(
      `Import ${imports.join(', ')} came before this adoption, and may have treated changed rows as unchanged. ` +
        "Import a current full export, or each person's last row, in a file with a new name. Do not import older files again.",
    );
  }

  /**
   * After the commit: copies the adopted files into this journal, so that the next restore finds them too. Then sending
   * goes on, if the database has caught up.
   */
  async finish(
    run: AdoptionRun,
    tx: Tx,
    found: FoundFiles,
    downloads: ReadonlyMap<string, Source>,
  ): Promise<void> {
    if ((await this.keeper.check(tx)) === 'missing') {
      run.warnings.push(
        `Nothing is sent yet: the journal is missing from ${this.journal.folder}. ` +
          'Adopt the journal from its present folder, or start a new one with --new-journal.',
      );
      return;
    }
    const stored = new Set((await rows<{ key: string }>(tx, STORED)).map(({ key }) => key));
    const copy = async (entry: JournalEntry, source: Source | undefined): Promise<void> => {
      if (source && stored.has(entry.key) && !(await this.journal.has(entry)))
        await this.journal.write(entry, source);
    };
    for (const { uuid: key, source, notes } of found.requests) {
      await copy({ kind: 'notes', key }, notes);
      await copy({ kind: 'request', key }, source);
    }
    for (const [key, source] of downloads) await copy({ kind: 'download', key }, source);

    // Retention would never reach the files of a request that did not go out and whose delivery is lost.
    const files = await this.journal.list();
    const wentOut = new Set(
      files.filter(({ kind, isDraft }) => kind === 'request' && !isDraft).map(({ key }) => key),
    );
    await this.journal.remove([
      ...files.filter(
        ({ kind, key, isDraft }) =>
          (isDraft || kind === 'unsent' || kind === 'notes') && !stored.has(key) && !wentOut.has(key),
      ),
      ...(await unknownFiles(tx, files)).filter(
        ({ kind, key }) => kind === 'erased' && found.erased.includes(key),
      ),
    ]);
    if ((await this.keeper.check(tx)) === 'level') return;
    const names = (await unknownFiles(tx, await this.journal.list())).map(({ name }) => name);
    run.warnings.push(
      `Nothing is sent yet: ${names.length} of the files in ${this.journal.folder} are not adopted, such as ${names[0]}.`,
    );
  }
}
