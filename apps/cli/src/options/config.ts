import { Option } from 'commander';
import { UsageError } from 'ibanwerk/files';
import { existsSync } from 'node:fs';
import type { Settings } from '../../../server/src/settings/index.js';

export const DEFAULT_CONFIG = 'ibanwerk.yaml';

export interface ConfigOptions {
  readonly config?: string;
}

export function configOption(): Option {
  return new Option('--config <file>', `the settings (default: ./${DEFAULT_CONFIG})`).env('IBANWERK_CONFIG');
}

/** For commands that also work without settings. The YAML and schema packages load only if there is a file. */
export async function optionalSettings({ config }: ConfigOptions): Promise<Settings | undefined> {
  if (!config && !existsSync(DEFAULT_CONFIG)) return undefined;
  const { loadSettings } = await import('../../../server/src/settings/index.js');
  return loadSettings(config || DEFAULT_CONFIG);
}

export async function requireSettings(options: ConfigOptions): Promise<Settings> {
  const settings = await optionalSettings(options);
  if (settings) return settings;
  throw new UsageError(
    `There is no ${DEFAULT_CONFIG} here. Name the settings with --config or IBANWERK_CONFIG, or write them with "ibanwerk init".`,
  );
}
