import type { ReactElement } from 'react';
import {
  BANK_FIELD_NAMES,
  BANK_CHANGE_NAMES,
  type Bank,
  type BankChange,
  type EditionDetail,
} from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { terms } from '../i18n/terms.js';
import { labels, texts } from '../i18n/texts.js';
import { List } from '../list/list.js';
import { Figures } from '../ui/figures.js';
import { Empty, Panel } from '../ui/page.js';

const t = texts({
  title: ['Unterschiede', 'Differences'],
  since: (id: string) => [`Unterschiede zu Ausgabe ${id}`, `Differences from edition ${id}`],
  first: ['Es gibt keine frühere Ausgabe zum Vergleich', 'There is no earlier edition to compare with'],
  against: ['Vergleich mit', 'Compare with'],
  previous: ['Vorige Ausgabe', 'The edition before'],
  same: ['Keine Unterschiede', 'No differences'],
  bank: ['Bank', 'Bank'],
  change: ['Änderung', 'Change'],
  yes: ['ja', 'yes'],
  no: ['nein', 'no'],
});

const kinds = labels<BankChange['kind']>(BANK_CHANGE_NAMES);

const fieldNames = labels<keyof Bank>(BANK_FIELD_NAMES);

export function ChangesPanel({ edition: { id, comparison } }: { edition: EditionDetail }): ReactElement {
  const editions = useApi('listEditions', { query: { limit: 200 } }).data?.items ?? [];
  if (!comparison) {
    return (
      <Panel title={t.title}>
        <Empty icon="bank" title={t.first} />
      </Panel>
    );
  }
  const others = editions
    .filter((other) => other.id !== id)
    .map((other) => [other.id, terms.editionNo(other.id)] as const);
  return (
    <Panel title={t.since(comparison.against)}>
      <Figures
        figures={(['added', 'removed', 'changed'] as const).map((kind) => ({
          name: kinds[kind],
          value: comparison[kind],
        }))}
      />
      <List
        name={t.title}
        route="listEditionChanges"
        exportRoute="exportEditionChanges"
        fixed={{ params: { id } }}
        empty={{ icon: 'good', title: t.same }}
        filters={[
          { key: 'against', label: t.against, unset: t.previous, control: others },
          { key: 'kind', label: terms.kind, control: kinds },
        ]}
        columns={[
          { head: 'BLZ', cell: ({ blz }) => <code>{blz}</code> },
          {
            head: t.bank,
            cell: ({ before, after }) => [(after ?? before)?.name, (after ?? before)?.town].join(', '),
          },
          { head: terms.kind, cell: ({ kind }) => kinds[kind] },
          { head: t.change, kind: 'prose', cell: (change) => <Differences change={change} /> },
        ]}
      />
    </Panel>
  );
}

function Differences({ change: { before, after, fields } }: { change: BankChange }): ReactElement[] | null {
  if (!before || !after) return null;
  return fields.map((field) => (
    <div key={field}>
      {fieldNames[field]}: <del>{show(before[field])}</del> → <ins>{show(after[field])}</ins>
    </div>
  ));
}

function show(value: Bank[keyof Bank]): string {
  return typeof value === 'boolean' ? (value ? t.yes : t.no) : String(value ?? '–');
}
