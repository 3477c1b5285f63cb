import { constants } from 'node:os';
import type { DataSource } from 'typeorm';
import type { Service } from '../../../server/src/index.js';
import { requireSettings, type ConfigOptions } from '../options/config.js';
import { printNote } from '../terminal/output.js';
import { stopSignal } from './signals.js';

/** Closes what was opened, also on Ctrl-C, which would otherwise leave the embedded database running. */
export async function using<Resource extends { close(): Promise<void> }, T>(
  open: () => Promise<Resource>,
  work: (resource: Resource) => Promise<T>,
): Promise<T> {
  const stopped = stopSignal();
  const resource = await open();
  const interrupted = stopped.then(async (signal) => {
    printNote('Stopping. What was not committed is rolled back.');
    await resource.close();
    process.exit(128 + constants.signals[signal]);
  });
  try {
    return await Promise.race([work(resource), interrupted]);
  } finally {
    await resource.close();
  }
}

/** Runs a command on the service's database, beside a running `serve` or without one. It logs only trouble. */
export async function withService<T>(
  options: ConfigOptions,
  work: (service: Service) => Promise<T>,
): Promise<T> {
  const settings = await requireSettings(options);
  const { openService } = await import('../../../server/src/index.js');
  const level = settings.log.level === 'info' ? 'warn' : settings.log.level;
  return using(() => openService({ ...settings, log: { level } }), work);
}

/** Runs a command on the database as it is, without migrations and features. */
export async function withDatabase<T>(
  options: ConfigOptions,
  work: (dataSource: DataSource) => Promise<T>,
): Promise<T> {
  const settings = await requireSettings(options);
  const { openBareDatabase } = await import('../../../server/src/index.js');
  return using(
    () => openBareDatabase(settings, process.env),
    ({ dataSource }) => work(dataSource),
  );
}
