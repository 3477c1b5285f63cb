import { Injectable } from '@nestjs/common';
import type { Tx } from '../../platform/database/sql.js';
import { ConversionSettingsFiles } from '../conversions/index.js';
import { Editions } from '../directory/index.js';
import { proposer, type Proposal } from './new-iban.rules.js';

export interface Proposer {
  /** Names the edition and the table of changes. Null if there is neither, so that nothing can be proposed. */
  readonly basis: string | null;
  readonly propose: (iban: string) => Proposal | null;
}

@Injectable()
export class Proposals {
  constructor(
    private readonly editions: Editions,
    private readonly files: ConversionSettingsFiles,
  ) {}

  /** By the directory edition in use today, and the table of changes as it is now. */
  async current(tx?: Tx): Promise<Proposer> {
    const { converter, basis } = await this.editions.inUse(tx);
    const changes = await this.files.changes.load();
    return {
      basis: [basis.editionId, changes?.sha256].filter(Boolean).join('-') || null,
      propose: proposer(converter, changes?.value),
    };
  }
}
