import type { ReactElement } from 'react';
import { call } from '../api/client.js';
import { FINDING_STATE_NAMES, type Finding } from '../api/contract.js';
import { counted } from '../i18n/format.js';
import { labels, say, texts } from '../i18n/texts.js';
import { Badge } from '../ui/badge.js';
import { DialogButton, FormDialog, ReasonField } from '../ui/dialog.js';
import { textOf } from '../ui/fields.js';
import { SeverityBadge } from '../ui/problem-table.js';
import { outcomeOf } from './settle-dialogs.js';

const t = texts({
  verb: ['Abschließen', 'Dismiss'],
  title: (n: number) => [
    `${counted(n, 'Befund', 'Befunde')} abschließen?`,
    `Dismiss ${counted(n, 'finding', 'findings')}?`,
  ],
  means: [
    'Ein abgeschlossener Befund verschwindet aus der Prüfliste, auch wenn seine Ursache fortbesteht. An Meldungen, Lieferungen und Dateien ändert das nichts.',
    'A dismissed finding leaves the review queue even if its cause remains. No report, delivery or file is changed.',
  ],
  done: (n: number) => [
    `${counted(n, 'Befund', 'Befunde')} abgeschlossen.`,
    `${counted(n, 'finding', 'findings')} dismissed.`,
  ],
});

export const findingStates = labels<Finding['state']>(FINDING_STATE_NAMES);

export function FindingBadge({ finding: { state, severity } }: { finding: Finding }): ReactElement {
  return state === 'open' ? (
    <SeverityBadge severity={severity} />
  ) : (
    <Badge tone="neutral">{findingStates[state]}</Badge>
  );
}

export function DismissFindings({
  findings,
  small,
}: {
  findings: readonly Finding[];
  small?: boolean;
}): ReactElement {
  return (
    <DialogButton className={small ? 'small' : undefined} data-key="e" dialog={<Ask findings={findings} />}>
      {t.verb}
    </DialogButton>
  );
}

function Ask({ findings }: { findings: readonly Finding[] }): ReactElement {
  const [only] = findings.length === 1 ? findings : [];
  async function dismiss(form: FormData): Promise<string | ReactElement> {
    const body = { ids: findings.map(({ id }) => id), reason: textOf(form, 'reason') };
    return outcomeOf(await call('dismissFindings', { body }), t.done, 'finding');
  }
  return (
    <FormDialog title={t.title(findings.length)} verb={t.verb} action={dismiss}>
      {only && <strong>{say(only.explanation.cause)}</strong>}
      <p>{t.means}</p>
      <ReasonField />
    </FormDialog>
  );
}
