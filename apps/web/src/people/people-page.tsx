import { use, type ReactElement, type SubmitEvent } from 'react';
import { useApi } from '../api/queries.js';
import { writtenDay, counted } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { Content, NameLink } from '../reports/report-cells.js';
import { ReportBadge } from '../reports/report-state.js';
import { Badge } from '../ui/badge.js';
import { Field, textOf } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { Loaded } from '../ui/loaded.js';
import { Empty, Page, Panel } from '../ui/page.js';
import { Clipped, Masked, Time } from '../ui/values.js';
import { EntryButton } from './entry-dialog.js';
import { SearchContext, type Search } from './search.js';

const t = texts({
  words: ['Name, IdNr, IBAN, Ordnungsbegriff oder MeldUUID', 'Name, IdNr, IBAN, reference or MeldUUID'],
  born: ['Geburtsdatum (optional)', 'Date of birth (optional)'],
  search: ['Suchen', 'Search'],
  start: ['Was haben wir für wen gemeldet?', 'What did we report, and for whom?'],
  how: [
    'Suchen Sie zum Beispiel nach „Müller“, „Müller, G“ oder einer vollständigen IdNr. Das Öffnen einer Person wird protokolliert.',
    'Search for "Müller", "Müller, G" or a whole IdNr, for example. Opening a person is audited.',
  ],
  nobody: ['Niemand gefunden', 'Nobody found'],
  why: [
    'IdNr, IBAN und Ordnungsbegriff müssen vollständig sein. Beim Nachnamen genügt der Anfang eines seiner Teile.',
    'IdNr, IBAN and reference must be whole. Of a last name, the beginning of any part is enough.',
  ],
  found: (n: number) => [counted(n, 'Person', 'Personen'), counted(n, 'person', 'people')],
  more: [
    'Es gibt weitere Treffer. Bitte grenzen Sie die Suche ein.',
    'There are more. Please narrow the search.',
  ],
  corrected: ['IdNr korrigiert', 'IdNr corrected'],
  newest: ['Jüngste passende Meldung', 'Newest matching report'],
});

export function PeoplePage(): ReactElement {
  const { search, setSearch } = use(SearchContext);

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    setSearch?.({ text: textOf(form, 'text'), birthDate: textOf(form, 'birthDate') || undefined });
  }

  return (
    <Page title={terms.people} actions={<EntryButton />}>
      <form className="panel panel-body form-row search" role="search" onSubmit={submit}>
        <Field
          label={t.words}
          name="text"
          data-search
          defaultValue={search?.text}
          required
          minLength={2}
          maxLength={200}
          autoFocus={!search}
        />
        <Field
          label={t.born}
          name="birthDate"
          type="date"
          max="9999-12-31"
          defaultValue={search?.birthDate}
        />
        <button className="primary">
          <Icon name="search" /> {t.search}
        </button>
      </form>
      {search ? (
        <Matches search={search} />
      ) : (
        <div className="panel">
          <Empty icon="person" title={t.start}>
            {t.how}
          </Empty>
        </div>
      )}
    </Page>
  );
}

function Matches({ search }: { search: Search }): ReactElement {
  const query = useApi('searchPeople', { body: search }, { refetchInterval: false });
  return (
    <Loaded query={query}>
      {({ items, more }) => (
        <Panel title={t.found(items.length)} aside={more && <span className="muted">{t.more}</span>}>
          {items.length === 0 ? (
            <Empty icon="search" title={t.nobody}>
              {t.why}
            </Empty>
          ) : (
            <Table
              name={terms.people}
              rows={items}
              columns={[
                { head: terms.name, cell: (match) => <NameLink report={match} to={`/people/${match.id}`} /> },
                { head: terms.birthDate, cell: (match) => match.birthDate && writtenDay(match.birthDate) },
                {
                  head: 'IdNr',
                  cell: ({ idNr, byFormerIdNr }) => (
                    <>
                      <Masked value={idNr} /> {byFormerIdNr && <Badge tone="info">{t.corrected}</Badge>}
                    </>
                  ),
                },
                { head: 'IBAN', cell: (match) => <Content report={match} /> },
                {
                  head: terms.reference,
                  minor: true,
                  cell: ({ kdOrdBegriff }) => <Clipped text={kdOrdBegriff} />,
                },
                {
                  head: t.newest,
                  cell: ({ state, importedAt }) => (
                    <span className="number">
                      <Time at={importedAt} style="day" /> <ReportBadge state={state} />
                    </span>
                  ),
                },
              ]}
            />
          )}
        </Panel>
      )}
    </Loaded>
  );
}
