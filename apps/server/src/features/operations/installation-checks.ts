import { xmlValidatorInUse } from 'ibanwerk/files';
import { fastPathRuns } from 'ibanwerk/ibanhin';
import { bundledSchema } from 'ibanwerk/kowa';
import type { Check, CheckResult } from '../../platform/monitoring/diagnostics.js';
import type { Settings } from '../../settings/settings.js';

/** The two parts that fall back to another implementation where the machine cannot run them. */
export function installationChecks({ kowa }: Settings): Check[] {
  return [
    { name: 'XML validator', run: () => checkValidator(kowa.schema ?? bundledSchema()) },
    { name: 'fast path', run: checkFastPath },
  ];
}

/** Either validator is fine. The check fails if neither runs, or if the schema cannot be used. */
async function checkValidator(schemaPath: string): Promise<CheckResult> {
  const { name, skipped } = await xmlValidatorInUse(schemaPath);
  return { status: 'ok', message: [name, ...skipped].join(', since ') };
}

function checkFastPath(): CheckResult {
  if (fastPathRuns()) return { status: 'ok', message: 'WebAssembly converts well-formed IBANHIN records' };
  return {
    status: 'warning',
    message: 'WebAssembly does not run, so IBANHIN files convert much more slowly, with the same results',
    remedy: 'Start Node without --jitless and without a tight "ulimit -v", on a processor with SIMD.',
  };
}
