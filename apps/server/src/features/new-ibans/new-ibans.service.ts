import { Injectable } from '@nestjs/common';
import type { Page, Paging } from '../../contract/index.js';
import { Database } from '../../platform/database/database.js';
import { rows } from '../../platform/database/sql.js';
import { Findings } from '../../platform/findings/findings.js';
import { readPage, whereClause, type Condition } from '../../platform/http/paging.js';
import { RefusalError, type Refusal } from '../../platform/refusal.js';
import { inScope, type Scope, type Scoped } from '../../platform/scope.js';
import { PERSON_COLUMNS, ReportReview, type BulkResult, type ReportedPerson } from '../reports/index.js';
import type { Proposal } from './new-iban.rules.js';
import { IN_FORCE, lockOutdatedAccounts, updateFindings } from './outdated-accounts.repository.js';
import { Proposals } from './proposals.service.js';

export interface OutdatedAccount extends ReportedPerson {
  readonly iban: string;
  readonly proposal: Proposal;
  /** The directory edition and the table of changes that the proposal rests on. */
  readonly basis: string;
}

export interface NewIbanSelection extends Scoped {
  /** Without ids, all reports whose new IBAN is certain. */
  readonly ids?: readonly string[];
  readonly reporterId?: string;
  /** As it stood in the list that the reviewer saw. */
  readonly basis?: string;
}

const LISTED = `outdated_accounts o JOIN reports r ON r.id = o.report_id JOIN report_data d ON d.report_id = o.report_id`;

const listedFor = (reporterId?: string, scope?: Scope): Condition[] => [
  [IN_FORCE],
  ['r.reporter_id = ?', reporterId],
  inScope('r.reporter_id', scope),
];

const NOT_LISTED: Refusal = {
  refusal: 'wrong-state',
  message: 'its IBAN is not listed as out of date',
  de: 'Die IBAN dieser Meldung steht nicht auf der Liste der veralteten. Bitte die Seite neu laden.',
};

/** The accepted reports whose IBAN is out of date, and a reviewer's step that reports the new ones. */
@Injectable()
export class NewIbans {
  constructor(
    private readonly database: Database,
    private readonly proposals: Proposals,
    private readonly review: ReportReview,
    private readonly findings: Findings,
  ) {}

  async list({
    reporterId,
    scope,
    ...paging
  }: Paging & Scoped & { reporterId?: string }): Promise<Page<OutdatedAccount>> {
    const { basis, propose } = await this.proposals.current();
    const where = listedFor(reporterId, scope);
    const { items, ...rest } = await readPage<ReportedPerson & { iban: string }>(
      this.database.manager,
      { select: PERSON_COLUMNS, from: LISTED, where, key: ['o.report_id'], order: 'ASC' },
      paging,
    );
    const proposed = items.flatMap((person) => {
      const proposal = propose(person.iban);
      return proposal && basis ? [{ ...person, proposal, basis }] : [];
    });
    return { items: proposed, ...rest };
  }

  /** Makes a new report with the proposed IBAN for each. One that is not certain is taken only if it is named by id. */
  async send(actor: string, { ids, reporterId, scope, basis: seen }: NewIbanSelection): Promise<BulkResult> {
    const { basis, propose } = await this.proposals.current();
    if (seen !== undefined && seen !== basis) {
      const detail = 'the directory or the table of changes has changed; look at the list again';
      throw new RefusalError('wrong-state', {
        detail,
        de: 'Die Bankleitzahlendatei oder die Änderungstabelle hat sich geändert. Bitte die Liste neu laden.',
      });
    }
    const { sql, values } = whereClause(listedFor(reporterId, scope));
    const listed = await rows<{ id: string; iban: string }>(
      this.database.manager,
      `SELECT r.id, d.iban FROM ${LISTED} WHERE ${sql}`,
      values,
    );
    const proposals = new Map(listed.map(({ id, iban }) => [id, propose(iban)]));
    const chosen = ids ?? listed.filter(({ id }) => proposals.get(id)?.certain).map(({ id }) => id);
    const result = await this.review.changeAccounts(actor, { ids: chosen, scope }, (id) => {
      const proposal = proposals.get(id);
      if (!proposal) return NOT_LISTED;
      const { iban, bic, cause } = proposal;
      return iban
        ? { iban, bic }
        : {
            refusal: 'input-refused',
            message: `no new IBAN is known. ${cause.en}`,
            de: `Es ist keine neue IBAN bekannt. ${cause.de}`,
          };
    });
    await this.database.transaction(async (tx) => {
      await lockOutdatedAccounts(tx);
      await updateFindings(tx, this.findings);
    });
    return result;
  }
}
