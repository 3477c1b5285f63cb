import { MOST_DAYS_TO_DELIVER, type Report } from '../report.js';
import { fieldLabel } from './columns.js';
import { reportProblem, type ReportProblem } from './problems.js';

const DAY = 86_400_000;

/** Made at intake and again at upload, since the 42 days run until the file is delivered. */
export function checkTimestamp(
  { kind, createdAt }: Pick<Report, 'kind' | 'createdAt'>,
  now: Date,
  line: number | null = null,
): ReportProblem | null {
  const age = now.getTime() - createdAt.getTime();
  if (age >= 0 && age <= MOST_DAYS_TO_DELIVER * DAY) return null;
  const [code, cause, forStorno] =
    age < 0
      ? (['timestamp-future', 'in the future', '24'] as const)
      : (['timestamp-too-old', `more than ${MOST_DAYS_TO_DELIVER} days back`, '23'] as const);
  return reportProblem(code, {
    line,
    field: fieldLabel('createdAt'),
    detail: `${createdAt.toISOString()} lies ${cause}`,
    draws: kind === 'storno' ? forStorno : undefined,
  });
}
