import type { Holding, Translated } from '../../../contract/index.js';
import type { DetailView } from '../report-rows.js';
import { UNDER_WAY, isIn } from '../report.rules.js';

type Known = Pick<DetailView, 'kind' | 'state' | 'createdAt'>;

const STATEMENTS: Record<Holding['status'], Translated> = {
  account: {
    de: 'Nach unseren Meldungen führt das BZSt dieses Konto. Meldungen anderer Stellen kennen wir nicht.',
    en: 'According to our reports, the BZSt holds this account. We do not know what others have reported.',
  },
  leermeldung: {
    de: 'Zuletzt hat das BZSt eine Leermeldung angenommen. Es führt von uns kein Konto.',
    en: 'The BZSt last accepted a Leermeldung. It holds no account from us.',
  },
  none: {
    de: 'Beim BZSt gilt keine Meldung von uns.',
    en: 'No report of ours is in force at the BZSt.',
  },
  uncertain: {
    de: 'Die jüngste angenommene Meldung ist storniert. Ob die frühere wieder gilt, lässt das Handbuch offen. Im Zweifel neu melden.',
    en: 'The newest accepted report was cancelled. The handbook leaves open whether the earlier one is in force again. If in doubt, report the account again.',
  },
};

/** An accepted report holds until one with a later Erstellungszeitpunkt is accepted (handbook, table 13, code 00). */
export function accountInForce<Report extends Known>(
  reports: readonly Report[],
): Omit<Holding, 'report'> & { report: Report | null } {
  const taken = reports
    .filter(({ kind, state }) => kind !== 'storno' && (state === 'accepted' || state === 'cancelled'))
    .sort((a, b) => b.createdAt.getTime() - a.createdAt.getTime());
  const report = taken.find(({ state }) => state === 'accepted') ?? null;
  const certain = report?.kind === 'iban' ? 'account' : 'leermeldung';
  const status = !report ? 'none' : report === taken[0] ? certain : 'uncertain';
  const pending = reports.some(({ state }) => isIn(UNDER_WAY, state));
  return { status, statement: STATEMENTS[status], report, pending };
}
