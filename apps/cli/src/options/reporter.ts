import { UsageError } from 'ibanwerk/files';
import type { Settings } from '../../../server/src/settings/index.js';

/** The Melder that `--reporter` names, or the only one. */
export function chooseReporter(
  { reporters }: Settings,
  id: string | undefined,
): Settings['reporters'][number] {
  const [chosen, another] = reporters.filter(
    (one) => id === undefined || one.id.toLowerCase() === id.toLowerCase(),
  );
  if (chosen && !another) return chosen;
  if (reporters.length === 0) throw new UsageError('The settings name no Melder. Add one under reporters.');
  const cause = id === undefined ? 'The settings name several Melder.' : `There is no Melder "${id}".`;
  throw new UsageError(`${cause} Choose with --reporter: ${reporters.map((one) => one.id).join(', ')}.`);
}
