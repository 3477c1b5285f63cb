import { Injectable } from '@nestjs/common';
import { dayInBerlin } from 'ibanwerk/files';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { execute, rows, type Tx } from '../../platform/database/sql.js';
import { Findings } from '../../platform/findings/findings.js';
import {
  lockOutdatedAccounts,
  replaceOutdatedAccounts,
  updateFindings,
} from './outdated-accounts.repository.js';
import { Proposals, type Proposer } from './proposals.service.js';

/** Holds the IBAN of each accepted report against the bank directory and the table of changes. It sends nothing. */
@Injectable()
export class AccountCheck {
  /** The day and the basis of this process's last complete check. */
  private checked?: string;

  constructor(
    private readonly database: Database,
    private readonly proposals: Proposals,
    private readonly findings: Findings,
    private readonly clock: Clock,
  ) {}

  /** Reads all reports when the edition or the table has changed, and once a day for the newly accepted ones. */
  async run(signal?: AbortSignal): Promise<void> {
    const proposer = await this.proposals.current();
    const key = `${dayInBerlin(this.clock.now())} ${proposer.basis}`;
    await this.database.transaction(async (tx) => {
      const outdated = key === this.checked ? null : await findOutdated(tx, proposer, signal);
      await lockOutdatedAccounts(tx);
      await updateFindings(tx, this.findings, outdated ? await replaceOutdatedAccounts(tx, outdated) : []);
    });
    this.checked = key;
  }
}

/** In any state: few IBANs are out of date, so it is cheaper to look up their states afterwards. */
async function findOutdated(tx: Tx, { basis, propose }: Proposer, signal?: AbortSignal): Promise<string[]> {
  const ids: string[] = [];
  if (basis === null) return ids;
  await execute(
    tx,
    "DECLARE ibans CURSOR FOR SELECT report_id AS id, iban FROM report_data WHERE iban ~ '^DE[0-9]{20}$'",
  );
  for (;;) {
    signal?.throwIfAborted();
    const page = await rows<{ id: string; iban: string }>(tx, 'FETCH 10000 FROM ibans');
    if (page.length === 0) return ids;
    for (const { id, iban } of page) if (propose(iban)) ids.push(id);
  }
}
