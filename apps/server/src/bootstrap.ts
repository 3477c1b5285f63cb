import type { DynamicModule, INestApplicationContext, ModuleMetadata, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { UsageError, errorCode } from 'ibanwerk/files';
import 'reflect-metadata';
import { AppModule } from './app.module.js';
import { Clock } from './platform/clock.js';
import { connect, migrate } from './platform/database/data-source.js';
import { Database } from './platform/database/database.js';
import { locateDatabase } from './platform/database/location.js';
import { configureHttp } from './platform/http/http.js';
import { MountMarkers } from './platform/inbox/mount-markers.js';
import { Scheduler } from './platform/jobs/scheduler.js';
import { Log } from './platform/log/log.js';
import { PlatformModule } from './platform/platform.module.js';
import { Teardown } from './platform/teardown.js';
import { Versions } from './platform/versions.js';
import type { Settings } from './settings/settings.js';

export interface ServiceOptions {
  readonly clock?: Clock;
  readonly log?: Log;
  readonly versions?: Versions;
  /** Where DATABASE_URL is looked for. */
  readonly env?: NodeJS.ProcessEnv;
  /** Modules beside the features. */
  readonly imports?: ModuleMetadata['imports'];
}

export interface Service {
  readonly settings: Settings;
  get<T>(provider: Type<T>): T;
  close(): Promise<void>;
}

export interface Server extends Service {
  readonly url: string;
}

/** The features on a migrated database, for a command: no schedule fires and no port is opened. */
export function openService(settings: Settings, options: ServiceOptions = {}): Promise<Service> {
  return Teardown.onFailure(async (teardown) => {
    const { root, log } = await prepare(settings, options, teardown);
    const app = await NestFactory.createApplicationContext(root, {
      logger: log.forNest(),
      abortOnError: false,
    });
    teardown.add(() => app.close());
    return serviceOf(app, settings, teardown);
  });
}

/** A node: the features, their schedules and workers, and the web server. */
export function serve(settings: Settings, options: ServiceOptions = {}): Promise<Server> {
  return Teardown.onFailure(async (teardown) => {
    const { root, log } = await prepare(settings, options, teardown);
    const app = await NestFactory.create<NestExpressApplication>(root, {
      logger: log.forNest(),
      abortOnError: false,
      bodyParser: false,
      forceCloseConnections: true,
    });
    teardown.add(() => app.close());
    configureHttp(app);
    const url = await listen(app, settings.access);

    // The jobs fail and say so while the folders are out of reach; the UI and the sending need none.
    await app
      .get(MountMarkers)
      .prepareAll(app.get(Database).manager)
      .catch((error) => log.error('could not make the inbox and outbox', error));

    const scheduler = app.get(Scheduler);
    teardown.add(async () => {
      log.info('stopping');
      await Promise.all([scheduler.stop(), finishRequests(app, settings.jobs.shutdownTime)]);
    });
    await scheduler.start();
    log.info('serving', { url });
    return { ...serviceOf(app, settings, teardown), url };
  });
}

async function prepare(
  settings: Settings,
  {
    clock = new Clock(),
    log = new Log(settings.log.level),
    versions = new Versions(),
    env = process.env,
    imports = [],
  }: ServiceOptions,
  teardown: Teardown,
): Promise<{ root: DynamicModule; log: Log }> {
  const location = await locateDatabase(settings, env, log);
  teardown.add(() => location.release());
  const dataSource = await connect(location.url, log);
  teardown.add(async () => void (dataSource.isInitialized && (await dataSource.destroy())));
  await migrate(dataSource);
  const platform = PlatformModule.of({ settings, clock, log, versions, dataSource });
  return { root: { module: AppModule, imports: [platform, ...imports] }, log };
}

function serviceOf(app: INestApplicationContext, settings: Settings, teardown: Teardown): Service {
  return { settings, get: (provider) => app.get(provider), close: () => teardown.run() };
}

async function listen(app: NestExpressApplication, { host, port }: Settings['access']): Promise<string> {
  await app.init();
  try {
    await app.listen(port, host);
  } catch (error) {
    throw new UsageError(`access.host, access.port: cannot listen on ${host}:${port} (${errorCode(error)})`);
  }
  return app.getUrl();
}

function finishRequests(app: NestExpressApplication, patienceMs: number): Promise<void> {
  const server = app.getHttpServer();
  // A connection that is kept alive would hold up the end after its last request.
  const idle = setInterval(() => server.closeIdleConnections(), 50);
  const late = setTimeout(() => server.closeAllConnections(), patienceMs);
  return new Promise<void>((resolve) => server.close(() => resolve())).finally(() => {
    clearInterval(idle);
    clearTimeout(late);
  });
}
