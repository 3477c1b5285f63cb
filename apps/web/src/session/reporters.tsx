import { terms } from '../i18n/terms.js';
import type { Filter } from '../list/filters.js';
import type { Column } from '../list/table.js';
import { Clipped } from '../ui/values.js';
import { useSession } from './session.js';

interface Reporters {
  readonly nameOf: (id: string) => string;
  readonly filter: Filter<'reporterId'>;
  readonly column: Column<{ reporterId: string }> | false;
}

/** A site with one Melder needs neither a column nor a choice for it. */
export function useReporters(): Reporters {
  const { reporters } = useSession();
  const several = reporters.length > 1;
  const nameOf = (id: string): string => reporters.find((reporter) => reporter.id === id)?.name ?? id;
  const options = reporters.map(({ id, name }) => [id, name] as const);
  return {
    nameOf,
    filter: { key: 'reporterId', label: terms.reporter, control: several ? options : undefined },
    column: several && {
      head: terms.reporter,
      minor: true,
      cell: ({ reporterId }) => <Clipped text={nameOf(reporterId)} />,
    },
  };
}
