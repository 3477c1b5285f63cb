import { constants } from 'node:os';
import type { DataSource } from 'typeorm';
import type { Service } from '../../../server/src/service.js';
import { printNote } from '../terminal.js';
import { requireSettings, type ConfigOptions } from './config.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The next request to stop. A second one ends the process at once, as usual. */
export function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    const stop = (signal: NodeJS.Signals): void => {
      // Not at once: under npm, one Ctrl-C arrives twice.
      setTimeout(() => SIGNALS.forEach((other) => process.off(other, stop)), 1000).unref();
      resolve(signal);
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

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
  const { openService } = await import('../../../server/src/service.js');
  const level = settings.log.level === 'info' ? 'warn' : settings.log.level;
  return using(() => openService({ ...settings, log: { level } }), work);
}

/** Runs a command on the database as it is, without migrations and features. */
export async function withDatabase<T>(
  options: ConfigOptions,
  work: (dataSource: DataSource) => Promise<T>,
): Promise<T> {
  const settings = await requireSettings(options);
  const { openBareDatabase } = await import('../../../server/src/database/bare.js');
  return using(
    () => openBareDatabase(settings, process.env),
    ({ dataSource }) => work(dataSource),
  );
}
