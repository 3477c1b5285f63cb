import { once } from 'node:events';
import { createServer } from 'node:http';
import { json, text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Database } from '../../../apps/server/src/platform/database/database.js';
import { Findings } from '../../../apps/server/src/platform/findings/findings.js';
import { createSite } from '../../harness/service.js';

const overdue = (id: string, days = 1) => ({
  kind: 'overdue',
  subject: { type: 'thing', id },
  parameters: { days },
});

async function start(settings = {}) {
  const site = await createSite(settings, { env: { SECRET: 's3cret' } });
  const service = await site.open();
  const database = service.get(Database);
  const states = async () =>
    (await site.query('SELECT state FROM findings ORDER BY id')).map(({ state }) => state);
  return { site, service, database, tx: database.manager, findings: service.get(Findings), states };
}

describe('a finding', () => {
  test('raised again is the same one, and is new only after its cause was gone', async () => {
    const { site, tx, findings, states } = await start();
    await findings.raise(tx, overdue('a'), overdue('a'));
    await findings.set(tx, overdue('a', 2), true);
    expect(await site.query('SELECT parameters FROM findings')).toEqual([{ parameters: { days: 2 } }]);

    await findings.set(tx, overdue('a'), false);
    await findings.raise(tx, overdue('a'));
    expect(await states()).toEqual(['resolved', 'open']);
  });

  test('stays dismissed while its cause lasts, and the reason stays out of the audit trail', async () => {
    const { site, tx, findings, states } = await start();
    await findings.raise(tx, overdue('a'));
    await findings.dismiss(tx, ['1'], { actor: 'anna', note: 'Erika rang' });
    await findings.raise(tx, overdue('a'));
    expect(await states()).toEqual(['dismissed']);
    expect(JSON.stringify(await site.query('SELECT * FROM audit_entries'))).not.toContain('Erika');

    await findings.resolve(tx, { subjectType: 'thing' });
    await findings.raise(tx, overdue('a'));
    expect(await states()).toEqual(['dismissed', 'open']);
  });

  test.each([
    ['feedback-overdue', 0, 0],
    ['reply-flawed', 0, 1],
    ['reply-late', 1, 1],
  ])('%s comes back after a dismissal as its kind says', async (kind, ifEqual, ifChanged) => {
    const { site, tx, findings, states } = await start();
    const finding = (id, count) => ({ kind, subject: { type: 'thing', id }, parameters: { count } });
    await findings.raise(tx, finding('equal', 1), finding('changed', 1));
    await findings.dismiss(tx, ['1', '2'], { actor: 'anna' });
    await findings.raise(tx, finding('equal', 1));
    expect(await states()).toHaveLength(2 + ifEqual);
    await findings.raise(tx, finding('changed', 2));
    expect(await site.query("SELECT FROM findings WHERE state = 'open'")).toHaveLength(ifEqual + ifChanged);
  });

  test('is settled by one of two people, and many at once are one audit entry', async () => {
    const { site, database, tx, findings } = await start();
    await findings.raise(tx, overdue('a'), overdue('b'), overdue('c'));
    const settle = (actor: string, ids: string[]) =>
      database.transaction((own) => findings.dismiss(own, ids, { actor }));
    const won = await Promise.all([settle('anna', ['1', '2', '3']), settle('bert', ['3', '2', '1'])]);
    expect(won.map(({ length }) => length).sort()).toEqual([0, 3]);
    expect(await site.query('SELECT details FROM audit_entries')).toMatchObject([{ details: { count: 3 } }]);
  });
});

async function mailServer() {
  const mails: { user: string; to: string[]; body: string }[] = [];
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    allowInsecureAuth: true,
    onAuth: ({ username, password }, _, done) => done(null, { user: `${username}:${password}` }),
    async onData(stream, { user, envelope }, done) {
      mails.push({ user, to: envelope.rcptTo.map(({ address }) => address), body: await text(stream) });
      done();
    },
  }).on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const login = { user: 'ibanwerk', password: { env: 'SECRET' } };
  const people = { from: 'ibanwerk@bank.example', to: ['betrieb@bank.example'] };
  return { mails, settings: { host: '127.0.0.1', port: server.server.address().port, ...login, ...people } };
}

async function webhookServer() {
  const hook = { status: 204, posts: [] as unknown[], settings: { url: '', token: { env: 'SECRET' } } };
  const server = createServer(async (request, response) => {
    hook.posts.push({ authorization: request.headers.authorization, body: await json(request) });
    response.writeHead(hook.status, { location: '/elsewhere', connection: 'close' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  hook.settings.url = `http://127.0.0.1:${server.address().port}/`;
  return hook;
}

describe('an alert', () => {
  test('tells mail and webhook once of new findings, by kind and count alone', async () => {
    const [{ mails, settings }, hook] = [await mailServer(), await webhookServer()];
    const alerts = { mail: { ...settings, security: 'none' }, webhook: hook.settings };
    const { service, tx, findings } = await start({
      alerts,
      access: { publicUrl: 'https://iw.bank.example' },
    });
    await findings.raise(tx, overdue('subject-a'), overdue('subject-b'));
    await service.run('alerts');
    await findings.raise(tx, overdue('subject-a', 2));
    await service.run('alerts');

    expect(mails).toMatchObject([{ user: 'ibanwerk:s3cret', to: ['betrieb@bank.example'] }]);
    expect(mails[0].body).toMatch(
      /Subject: ibanwerk: 2 new findings[^]*2 x overdue \(error\)[^]*iw\.bank\.example/,
    );
    expect(mails[0].body).not.toContain('subject-a');
    const body = {
      text: 'ibanwerk: 2 new findings',
      at: expect.any(String),
      findings: [{ kind: 'overdue', severity: 'error', count: 2 }],
      url: 'https://iw.bank.example',
    };
    expect(hook.posts).toEqual([{ authorization: 'Bearer s3cret', body }]);
  });

  test('that one channel does not take is repeated there only, and run and status tell', async () => {
    const [{ mails, settings }, hook] = [await mailServer(), await webhookServer()];
    const alerts = { mail: { ...settings, security: 'none' }, webhook: hook.settings };
    const { site, service, tx, findings } = await start({ alerts });
    await findings.raise(tx, overdue('a'));
    hook.status = 302;
    expect(await site.cli(['run', 'alerts'])).toMatchObject({ status: 1, stdout: 'alerts: failed\n' });
    const { status, stdout } = await site.cli(['status']);
    expect(status).toBe(3);
    expect(stdout).toMatch(/job alerts .*alerts\.webhook: the answer was HTTP 302[^]*overdue +error +1/);

    hook.status = 200;
    expect((await service.run('alerts')).outcome).toBe('done');
    expect([mails.length, hook.posts.length]).toEqual([1, 2]);
  });

  test('is not mailed without TLS unless the settings say so', async () => {
    const { mails, settings } = await mailServer();
    const { service, tx, findings } = await start({ alerts: { mail: settings } });
    await findings.raise(tx, overdue('a'));
    expect((await service.run('alerts')).steps[0].error).toMatch(/^alerts\.mail: .*STARTTLS/);
    expect(mails).toEqual([]);
  });
});
