import { changedField, type AuditAction } from '../../../contract/index.js';
import type { AuditEvent, Facts } from '../../../platform/audit/audit-trail.js';
import type { BulkLedger } from './bulk-result.js';
import type { Selection } from './selection.js';

/**
 * The audit entries of a reviewer's action. They name the changed fields, but no value and no reason. Corrections that
 * changed no value get an entry of their own, as resends.
 */
export function auditEntriesOf(
  { actor, selection }: { readonly actor: string; readonly selection: Selection },
  action: AuditAction,
  ledger: BulkLedger,
): AuditEvent[] {
  const { doneIds, unchangedIds, importIds: imports, result } = ledger;
  const filter = selection.ids ? undefined : { ...selection, ids: undefined, scope: undefined };
  const reporters = [...ledger.reporterIds];
  const entry = (name: AuditAction, count: number, reports: string[], more?: Facts): AuditEvent[] => {
    const subject = count === 1 ? { type: 'report', id: reports[0] ?? '' } : undefined;
    const details = { count, refused: result.refusedCount, reports, imports, reporters, filter, ...more };
    return count > 0 ? [{ actor, action: name, subject, details }] : [];
  };
  const fields = changedField.options.filter((field) => ledger.fields.has(field));
  const others = doneIds.filter((id) => !unchangedIds.includes(id));
  return [
    ...entry(action, result.done - unchangedIds.length, others, fields.length > 0 ? { fields } : undefined),
    ...entry('reports.resent', unchangedIds.length, unchangedIds),
  ];
}
