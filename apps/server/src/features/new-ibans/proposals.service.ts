import { Injectable } from '@nestjs/common';
import { Clock } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/sql.js';
import { ConversionSettingsFiles } from '../conversions/index.js';
import { Editions } from '../directory/index.js';
import { proposer, type Proposal } from './new-iban.rules.js';

export interface Proposer {
  /** Names the edition, the table of changes and how many of its rows are not in force yet. Null if there is neither. */
  readonly basis: string | null;
  readonly propose: (iban: string) => Proposal | null;
}

@Injectable()
export class Proposals {
  constructor(
    private readonly editions: Editions,
    private readonly files: ConversionSettingsFiles,
    private readonly clock: Clock,
  ) {}

  /** By the directory edition in use today, and the table of changes as it is now. */
  async current(tx?: Tx): Promise<Proposer> {
    const now = this.clock.now();
    const { converter, basis } = await this.editions.inUse(tx);
    const changes = await this.files.checkedChanges(converter, now);
    return {
      basis:
        [basis.editionId, changes?.sha256, changes?.value.waiting(now)].filter(Boolean).join('-') || null,
      propose: proposer(converter, changes?.value, now),
    };
  }
}
