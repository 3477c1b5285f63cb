import type { ReactElement } from 'react';
import { call } from '../api/client.js';
import { JOB_NAMES, type Job } from '../api/contract.js';
import { terms } from '../i18n/terms.js';
import { labelOf, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { useMay } from '../session/session.js';
import { Badge } from '../ui/badge.js';
import { DialogButton, FormDialog } from '../ui/dialog.js';
import { Panel } from '../ui/page.js';
import { Time, TwoLines } from '../ui/values.js';

const t = texts({
  title: ['Automatische Läufe', 'Jobs'],
  job: ['Lauf', 'Job'],
  last: ['Zuletzt', 'Last run'],
  next: ['Nächster Start', 'Next run'],
  off: ['Kein Zeitplan', 'Not scheduled'],
  never: ['Noch nie', 'Never'],
  running: ['Läuft', 'Running'],
  done: ['In Ordnung', 'Done'],
  attention: ['Mit Hinweisen', 'Needs attention'],
  failed: ['Fehlgeschlagen', 'Failed'],
  run: ['Starten', 'Run'],
  runNamed: (name: string) => [`${name}: jetzt starten`, `${name}: run now`],
  ahead: [
    'Der Lauf tut sofort, was er sonst zu seiner nächsten geplanten Zeit täte. Das lässt sich nicht zurücknehmen.',
    'The job does at once what it would do at its next scheduled time. This cannot be taken back.',
  ],
  started: (name: string) => [`„${name}“ ist gestartet.`, `"${name}" has been started.`],
});

const advice = texts({
  attention: [
    'Etwas ist offen geblieben. Die Prüfliste ansehen.',
    'Something was left open. Look at the review queue.',
  ],
  failed: [
    'Ein Fehler hat den Lauf oder einen seiner Schritte abgebrochen. Den Betrieb bitten, die Ursache mit „ibanwerk doctor“ und im Log zu suchen.',
    'An error stopped the job or one of its steps. Ask operations to look for the cause with "ibanwerk doctor" and in the log.',
  ],
});

const jobNames = texts(JOB_NAMES);

const nameOf = (job: Job): string => labelOf(jobNames, job.name);

export function JobsPanel({ jobs }: { jobs: readonly Job[] }): ReactElement {
  const may = useMay();
  return (
    <Panel title={t.title}>
      <Table
        name={t.title}
        rows={jobs.toSorted((a, b) => nameOf(a).localeCompare(nameOf(b)))}
        columns={[
          { head: t.job, cell: nameOf },
          { head: terms.state, cell: (job) => <Outcome job={job} /> },
          { head: t.last, cell: ({ lastRun }) => (lastRun ? <Time at={lastRun.startedAt} /> : t.never) },
          { head: t.next, cell: ({ nextRun }) => (nextRun ? <Time at={nextRun} /> : t.off) },
          may('runJob') && {
            head: terms.actions,
            kind: 'controls',
            cell: (job) => (
              <DialogButton
                className="small"
                aria-label={t.runNamed(nameOf(job))}
                dialog={<RunDialog job={job} />}
              >
                {t.run}
              </DialogButton>
            ),
          },
        ]}
      />
    </Panel>
  );
}

function Outcome({ job: { pending, lastRun } }: { job: Job }): ReactElement | null {
  if (pending) return <Badge tone="info">{t.running}</Badge>;
  if (!lastRun?.outcome) return null;
  if (lastRun.outcome === 'done') return <span className="muted number">{t.done}</span>;
  return (
    <TwoLines below={advice[lastRun.outcome]}>
      <Badge tone={lastRun.outcome === 'failed' ? 'bad' : 'warn'}>{t[lastRun.outcome]}</Badge>
    </TwoLines>
  );
}

function RunDialog({ job }: { job: Job }): ReactElement {
  const name = nameOf(job);
  const run = (): Promise<string> =>
    call('runJob', { params: { name: job.name } }).then(() => t.started(name));
  return (
    <FormDialog title={t.runNamed(name)} verb={t.run} action={run}>
      <p>{t.ahead}</p>
    </FormDialog>
  );
}
