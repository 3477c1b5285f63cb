import { Injectable } from '@nestjs/common';
import type { Report } from 'ibanwerk/kowa';
import type { ReportState } from '../../contract/states.js';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Database } from '../../platform/database/database.js';
import { rows } from '../../platform/database/sql.js';
import { isRowId } from '../../platform/refusal.js';
import { formerDeliveriesOf, type FormerDeliveryView } from './former-deliveries.queries.js';
import { readDetails, type DetailRow } from './report-rows.js';
import { FILTER_COLUMNS, equalities, type Selection } from './review/selection.js';
import { readStepChains, type StepView } from './steps/manual-steps.queries.js';

export interface Search extends Omit<Selection, 'ids' | 'scope'> {
  readonly idNr?: string;
  readonly reference?: string;
}

export interface ReportLine {
  readonly id: string;
  readonly meldUuid: string;
  readonly reporterId: string;
  readonly kind: Report['kind'];
  readonly state: ReportState;
  readonly createdAt: Date;
  readonly importId: string;
  readonly line: number | null;
  readonly kdOrdBegriff: string | null;
  readonly deliveryId: string | null;
  readonly returnCode: string | null;
  readonly fault: string | null;
  /** The report that replaced it, or the Storno that cancelled it. */
  readonly successorId: string | null;
}

/** How a report came to be, and the deliveries that it is or was in. */
export interface ReportCourse extends Pick<
  DetailRow,
  'id' | 'state' | 'origin' | 'importId' | 'importedBy' | 'deliveryId' | 'successorId'
> {
  readonly steps: readonly StepView[];
  readonly formerDeliveries: readonly FormerDeliveryView[];
}

/** Finds reports for the command line. Its lists show no IdNr, name or account. */
@Injectable()
export class ReportLookup {
  constructor(
    private readonly database: Database,
    private readonly audit: AuditTrail,
  ) {}

  list(search: Search, limit: number): Promise<ReportLine[]> {
    const columns = { ...FILTER_COLUMNS, idNr: 'd.id_nr', reference: 'd.kd_ord_begriff' };
    const { conditions, values } = equalities(columns, search);
    return rows<ReportLine>(
      this.database.manager,
      `SELECT r.id, r.uuid AS "meldUuid", r.reporter_id AS "reporterId", r.kind, r.state, r.created_at AS "createdAt",
         r.import_id AS "importId", r.line, d.kd_ord_begriff AS "kdOrdBegriff", r.delivery_id AS "deliveryId",
         r.return_code AS "returnCode", r.fault, r.successor_id AS "successorId"
       FROM reports r LEFT JOIN report_data d ON d.report_id = r.id
       WHERE ${conditions.join(' AND ') || 'true'} ORDER BY r.id DESC LIMIT $1`,
      [limit, ...values],
    );
  }

  /** By id or MeldUUID. Old and new values are personal data, so the reading is audited. */
  async courseOf(actor: string, name: string): Promise<ReportCourse | undefined> {
    const { manager } = this.database;
    const [report] = await readDetails(manager, (await this.idsOf([name])).filter(isRowId));
    if (!report) return undefined;
    const { id, state, origin, importId, importedBy, deliveryId, successorId } = report;
    await this.audit.record(manager, { actor, action: 'report.opened', subject: { type: 'report', id } });
    const steps = (await readStepChains(manager, [id])).get(id) ?? [];
    const formerDeliveries = await formerDeliveriesOf(manager, id);
    return { id, state, origin, importId, importedBy, deliveryId, successorId, steps, formerDeliveries };
  }

  /** Turns the MeldUUIDs among the names into ids, and leaves the rest as they are. */
  async idsOf(names: readonly string[]): Promise<string[]> {
    const found = await rows<{ id: string }>(
      this.database.manager,
      `SELECT coalesce(r.id::text, name) AS id FROM unnest($1::text[]) name
       LEFT JOIN reports r ON r.uuid = CASE WHEN name ~* '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$' THEN name::uuid END`,
      [names],
    );
    return found.map(({ id }) => id);
  }
}
