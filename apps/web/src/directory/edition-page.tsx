import { keepPreviousData } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { useSearchParams } from 'react-router';
import { call } from '../api/client.js';
import { useApi } from '../api/queries.js';
import { date, number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { useMay } from '../session/session.js';
import { DialogButton, FormDialog } from '../ui/dialog.js';
import { Loaded } from '../ui/loaded.js';
import { Notice, Warnings } from '../ui/notice.js';
import { Facts, Page, Panel } from '../ui/page.js';
import { useIdParam } from '../ui/use-id-param.js';
import { ChangesPanel } from './changes-panel.js';
import { EditionBadge, editionTerms, scopes, validityOf } from './edition-terms.js';

const t = texts({
  known: (id: string) => [
    `Diese Datei ist schon als Ausgabe ${id} importiert. Es wurde nichts hinzugefügt.`,
    `This file was imported before, as edition ${id}. Nothing was added.`,
  ],
  withdraw: ['Zurückziehen', 'Withdraw'],
  withdrawTitle: (id: string) => [`Ausgabe ${id} zurückziehen?`, `Withdraw edition ${id}?`],
  withdrawMeans: [
    'Die Ausgabe wird ab sofort nicht mehr verwendet. Was mit ihr schon umgestellt wurde, bleibt, wie es ist.',
    'The edition is no longer used from now on. What has been converted with it stays as it is.',
  ],
  withdrawn: (id: string) => [`Ausgabe ${id} ist zurückgezogen.`, `Edition ${id} is withdrawn.`],
});

export function EditionPage(): ReactElement {
  const id = useIdParam();
  const may = useMay();
  const [search] = useSearchParams();
  const against = search.get('against') ?? undefined;
  const query = useApi(
    'getEdition',
    { params: { id }, query: { against } },
    { placeholderData: keepPreviousData },
  );
  const state = query.data?.state;
  return (
    <Page
      title={terms.editionNo(id)}
      parent={['/directory', terms.directory]}
      badge={state && <EditionBadge state={state} />}
      actions={
        state &&
        state !== 'withdrawn' &&
        may('withdrawEdition') && (
          <DialogButton dialog={<WithdrawDialog id={id} />}>{t.withdraw}</DialogButton>
        )
      }
    >
      <Loaded query={query}>
        {(edition) => (
          <>
            {search.has('known') && <Notice tone="info">{t.known(id)}</Notice>}
            <Warnings warnings={edition.warnings} />
            <Panel title={terms.facts}>
              <Facts
                facts={[
                  [terms.file, edition.name],
                  [editionTerms.validity, validityOf(edition)],
                  [editionTerms.scope, `${number(edition.banks)} BLZ · ${scopes[edition.knowledge]}`],
                  [editionTerms.imported, `${date(edition.importedAt, 'minute')} · ${edition.importedBy}`],
                  ['SHA-256', <code>{edition.sha256}</code>],
                ]}
              />
            </Panel>
            <ChangesPanel edition={edition} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function WithdrawDialog({ id }: { id: string }): ReactElement {
  const withdraw = (): Promise<string> =>
    call('withdrawEdition', { params: { id } }).then(() => t.withdrawn(id));
  return (
    <FormDialog title={t.withdrawTitle(id)} verb={t.withdraw} danger action={withdraw}>
      <p>{t.withdrawMeans}</p>
    </FormDialog>
  );
}
