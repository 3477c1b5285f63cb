import { useState, type ReactElement, type ReactNode } from 'react';
import type { Report } from '../api/contract.js';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import type { Bulk } from '../list/list.js';
import { useMay } from '../session/session.js';
import { Checkbox } from '../ui/fields.js';
import { ReportActions, sharedActions } from './report-actions.js';
import type { Target } from './settle-dialogs.js';

const t = texts({
  all: (n: number) => [`Alle ${number(n)} Treffer einbeziehen`, `Include all ${number(n)} that match`],
  mixed: ['Für diese Meldungen gibt es keine gemeinsame Aktion.', 'These reports have no action in common.'],
});

/** `whole` is all that the list's filter finds, where its count is known. `ofChosen` are steps for ticked reports only. */
export function useReportBulk(
  whole?: Target,
  ofChosen?: (chosen: readonly Report[]) => ReactNode,
): Bulk<Report> | false {
  return (
    useMay()('dismissReports') && {
      allows: ({ actions }) => actions.length > 0,
      nameOf: ({ id }) => terms.reportNo(id),
      actions: (chosen) => (
        <Actions chosen={chosen} whole={whole}>
          {ofChosen?.(chosen)}
        </Actions>
      ),
    }
  );
}

interface Props {
  readonly chosen: readonly Report[];
  readonly whole?: Target;
  readonly children: ReactNode;
}

function Actions({ chosen, whole, children }: Props): ReactElement {
  const [wanted, setWanted] = useState(false);
  const more = whole && whole.count > chosen.length ? whole : undefined;
  const all = wanted ? more : undefined;
  return (
    <>
      <strong role="status">{terms.selected(all?.count ?? chosen.length)}</strong>
      <ReportActions reports={chosen} whole={all} />
      {!all && children}
      {sharedActions(chosen).length === 0 && <span className="muted">{t.mixed}</span>}
      {more && <Checkbox label={t.all(more.count)} checked={wanted} onChange={() => setWanted(!wanted)} />}
    </>
  );
}
