import type nodeCron from 'node-cron';
import { DEFAULT_LIMITS, OTHER_WORKBOOK_BYTES, formatBytes, lazyModule } from 'ibanwerk/files';
import { z } from 'zod';
import { duration, path, secret, size } from '../values.js';

const cron = lazyModule<typeof nodeCron>('node-cron');

export const dataFolder = path
  .prefault('ibanwerk-data')
  .describe('The folder of the embedded database. By default it also holds the inboxes and outboxes.');

export const database = z
  .strictObject({
    url: secret
      .optional()
      .meta({ examples: [{ file: 'database-url.txt' }] })
      .describe(
        'The URL of an external PostgreSQL. DATABASE_URL overrides it. If neither is set, the embedded database is used.',
      ),
  })
  .prefault({})
  .describe('Where everything is stored.');

export const inbox = z
  .strictObject({
    folder: path
      .optional()
      .meta({ examples: ['/srv/ibanwerk'] })
      .describe('The folder that holds inbox/ and outbox/. Default: the data folder.'),
    settleTime: duration
      .prefault('10s')
      .describe('A file in an inbox is read once it has not changed for this long.'),
  })
  .prefault({})
  .describe('The folders through which files come and go.');

const MAX_SCHEDULE_LENGTH = 1000;

/** node-cron's `validate` also passes expressions that no day fits, and the scheduler would then fail to start. */
function isSchedule(text: string): boolean {
  // It also writes out each range before it checks the bounds, which for 6-1800000000 fills the memory.
  if (text.length > MAX_SCHEDULE_LENGTH || /-\d{4}|\d{4}-/.test(text) || !cron().validate(text)) return false;
  const task = cron().createTask(text, () => undefined, { timezone: 'Europe/Berlin' });
  try {
    return task.getNextRuns(1).length > 0;
  } catch {
    return false;
  } finally {
    void task.destroy();
  }
}

const schedule = z
  .string()
  .refine(
    (text) => text === 'off' || isSchedule(text),
    'expected a cron expression that matches some future time, or off',
  );

export const jobs = z
  .strictObject({
    schedules: z
      .record(z.string(), schedule)
      .prefault({})
      .describe(
        'By job name: a cron expression in Europe/Berlin, or `off`. `ibanwerk status` lists the jobs.',
      ),
    shutdownTime: duration
      .prefault('25s')
      .describe(
        'How long running work may continue after SIGTERM. After that it is stopped, and done again later.',
      ),
  })
  .prefault({})
  .describe('When the service runs its jobs.');

const mail = z.strictObject({
  host: z
    .string()
    .min(1)
    .meta({ examples: ['mail.musterbank.example'] })
    .describe('The SMTP server.'),
  port: z.int().min(1).max(65535).default(587).describe('Its port.'),
  security: z
    .enum(['starttls', 'tls', 'none'])
    .default('starttls')
    .describe('How the connection is secured.'),
  user: z
    .string()
    .optional()
    .meta({ examples: ['ibanwerk'] })
    .describe('The login, if the server wants one.'),
  password: secret
    .optional()
    .meta({ examples: [{ env: 'SMTP_PASSWORD' }] })
    .describe('Its password.'),
  from: z
    .email()
    .meta({ examples: ['ibanwerk@musterbank.example'] })
    .describe("The sender's address."),
  to: z
    .array(z.email())
    .min(1)
    .meta({ examples: [['betrieb@musterbank.example']] })
    .describe('The recipients.'),
});

const webhook = z.strictObject({
  url: z
    .url({ protocol: /^https?$/, abort: true })
    .refine(
      (url) => !new URL(url).username && !new URL(url).password,
      'a login does not belong in the URL: set token',
    )
    .meta({ examples: ['https://alarm.musterbank.example/ibanwerk'] })
    .describe('The URL that gets each alert as a POST with JSON.'),
  token: secret
    .optional()
    .meta({ examples: [{ env: 'WEBHOOK_TOKEN' }] })
    .describe('A secret that is sent as a bearer token.'),
});

export const alerts = z
  .strictObject({
    mail: mail.optional().describe('Alerts by mail.'),
    webhook: webhook.optional().describe('Alerts by webhook.'),
  })
  .prefault({})
  .describe('Who is told of new findings. An alert holds no personal data.');

export const limits = z
  .strictObject({
    inputBytes: size
      .prefault(formatBytes(DEFAULT_LIMITS.inputBytes))
      .describe('The maximum size of an input file, after unpacking gzip or zip.'),
    lineBytes: size
      .prefault(formatBytes(DEFAULT_LIMITS.lineBytes))
      .describe('The maximum length of a line of text.'),
    xlsxBytes: size
      .prefault(formatBytes(DEFAULT_LIMITS.xlsxBytes))
      .describe('The maximum size of an xlsx file, unpacked.'),
    otherWorkbookBytes: size
      .prefault(formatBytes(OTHER_WORKBOOK_BYTES))
      .describe('The maximum size of an xls, ods or HTML workbook, unpacked.'),
    xmlDepth: z
      .int()
      .positive()
      .default(DEFAULT_LIMITS.xmlDepth)
      .describe('The maximum nesting depth of XML elements.'),
  })
  .prefault({})
  .describe('A file that exceeds a limit is refused.');

export const log = z
  .strictObject({
    level: z
      .enum(['debug', 'info', 'warn', 'error', 'silent'])
      .default('info')
      .describe('The lowest level that is logged.'),
  })
  .prefault({})
  .describe('The log is written to standard error, as JSON lines.');
