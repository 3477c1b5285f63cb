import type { DataSource } from 'typeorm';
import type { Settings } from '../../settings/settings.js';
import { Log } from '../log/log.js';
import { Teardown } from '../teardown.js';
import { connect } from './data-source.js';
import { locateDatabase } from './location.js';

export interface BareDatabase {
  readonly dataSource: DataSource;
  close(): Promise<void>;
}

/** The database as it is, with no migration run and no feature started. */
export function openBareDatabase(settings: Settings, env: NodeJS.ProcessEnv): Promise<BareDatabase> {
  return Teardown.onFailure(async (teardown) => {
    const log = new Log('warn');
    const location = await locateDatabase(settings, env, log);
    teardown.add(() => location.release());
    const dataSource = await connect(location.url, log);
    teardown.add(() => dataSource.destroy());
    return { dataSource, close: () => teardown.run() };
  });
}
