import { errorCode } from 'ibanwerk/files';
import type { FindingCount } from '../../../platform/findings/findings.js';
import type { CheckResult } from '../../../platform/monitoring/diagnostics.js';

/** Kinds and counts only. Whom a finding concerns is for those who can log in. */
export interface Alert {
  readonly text: string;
  readonly at: Date;
  readonly findings: readonly FindingCount[];
  readonly url: string | null;
}

export interface Channel {
  readonly name: string;
  send(alert: Alert): Promise<void>;
  /** Goes as far as it can without an alert reaching anyone. Throws what `send` would. */
  check(): Promise<CheckResult>;
}

export const TIMEOUT_MS = 15_000;

const UNKNOWN_ISSUER = /unable.to.(verify|get.(local.)?issuer)|self.signed/i;

/** To be added to the message of a failed connection. */
export function adviceOn(error: unknown): string {
  return UNKNOWN_ISSUER.test(`${errorCode(error)} ${String(error)}`)
    ? '; for a private CA, set network.caFile'
    : '';
}
