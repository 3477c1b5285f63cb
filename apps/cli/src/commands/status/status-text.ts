import { TIME_ZONE, localTime, type JobStatus, type StatusReport } from '../../../../server/src/index.js';
import { columns, type Row } from '../../terminal/columns.js';

export function statusText({ jobs, running, pending, failures, findings, figures }: StatusReport): string {
  const jobRows = jobs.map((job) => [job.name, job.schedule, lastRun(job), nextRun(job), job.description]);
  const failureRows = failures.map(({ worker, id, attempts, retryAt, setAside, error }) => [
    `${worker} ${id}`,
    `${attempts} attempts, ${setAside ? 'waiting since' : 'next'} ${localTime(retryAt)}`,
    error,
  ]);
  return [
    block(`Jobs (times in ${TIME_ZONE})`, [['name', 'schedule', 'last run', 'next run', ''], ...jobRows]),
    block(
      'Running',
      running.map(({ work, step, rows, percent }) => [work, `${step}: ${rows} rows, ${percent} %`]),
    ),
    block(
      'Pending work',
      Object.entries(pending).filter(([, count]) => count > 0),
    ),
    block('Failing work', failureRows),
    block(
      'Open findings',
      findings.map(({ kind, severity, count }) => [kind, severity, count]),
    ),
    block(
      'Figures',
      Object.entries(figures).map(([name, value]) => [name, figure(value)]),
    ),
  ].join('\n\n');
}

function lastRun({ lastRun }: JobStatus): string {
  return lastRun ? `${localTime(lastRun.startedAt)} ${lastRun.outcome ?? 'unfinished'}` : 'never';
}

function nextRun({ pending, nextRun }: JobStatus): string {
  if (pending) return 'due';
  return nextRun ? localTime(nextRun) : '-';
}

function figure(value: StatusReport['figures'][string]): string {
  if (typeof value === 'number') return String(value);
  const parts = Object.entries(value).filter(([, count]) => count !== 0);
  return parts.map(([key, count]) => `${key}: ${count}`).join(', ') || 'none';
}

function block(title: string, rows: readonly Row[]): string {
  return rows.length === 0 ? `${title}: none` : `${title}\n${columns(rows, '  ')}`;
}
