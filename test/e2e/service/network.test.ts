import { X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { json, text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { describe, expect, test } from 'vitest';
import { channelsOf } from '../../../apps/server/src/features/operations/alerts/channels.js';
import { elmaChecks } from '../../../apps/server/src/features/operations/elma-checks.js';
import { isExcepted } from '../../../apps/server/src/platform/network/connect.js';
import { fetchBy } from '../../../apps/server/src/platform/network/fetch.js';
import { parseSettings } from '../../../apps/server/src/settings/load.js';
import { scratchFolder } from '../../harness/cli.js';
import { privateCa } from '../../harness/private-ca.js';
import { listening, testProxy } from '../../harness/proxies.js';
import { testSandbox } from '../../harness/sandbox.js';

const { ca, server: SERVER } = privateCa();
const ALERT = { text: 'ibanwerk: 1 new finding', at: new Date(0), findings: [], url: null };
const LOGIN = { user: 'ibanwerk', password: { env: 'SECRET' } };

const settingsOf = (given) => parseSettings(JSON.stringify(given), 'ibanwerk.yaml', { SECRET: 's3cret' });
const channelOf = (alerts, network = {}) => channelsOf(settingsOf({ alerts, network }))[0];

function caFile(content = ca) {
  const file = join(scratchFolder(), 'ca.pem');
  writeFileSync(file, content);
  return file;
}

async function webhookServer(protocol, status = 204) {
  const calls = [];
  const answer = async (request, response) => {
    calls.push(request.method === 'POST' ? (await json(request)).text : request.method);
    response.writeHead(status).end();
  };
  const port = await listening(
    protocol === 'https' ? https.createServer(SERVER, answer) : http.createServer(answer),
  );
  return { calls, port, alerts: { webhook: { url: `${protocol}://localhost:${port}/secret-path` } } };
}

async function sftpLogin(elma, proxy) {
  const checks = elmaChecks(settingsOf({ elma, network: { proxy } }), new Date());
  return Promise.all(checks.slice(1).map((check) => check.run()));
}

describe.each(['http', 'socks5'])('a proxy of the kind %s', (kind) => {
  test('carries SFTP, and a login that it refuses is named', async () => {
    const { elma } = await testSandbox();
    for (const joined of [true, false]) {
      const { url, asked } = await testProxy(kind, { login: 'ibanwerk:s3cret', joined });
      expect(await sftpLogin(elma, { url, ...LOGIN })).toMatchObject([{ status: 'ok' }, { status: 'ok' }]);
      expect(asked).toEqual([`${elma.sftp.host}:${elma.sftp.port}`]);
    }
    const { url } = await testProxy(kind, { login: 'ibanwerk:other' });
    const [{ message }] = await sftpLogin(elma, { url, ...LOGIN });
    expect(message).toMatch(
      /the proxy 127.0.0.1:\d+ gave no connection \(.*(login|Authentication).*network.proxy/,
    );
    expect(message).not.toContain('s3cret');
  });

  test.each(['http', 'https'])(
    'carries a webhook over %s, and is given the name to look up',
    async (protocol) => {
      const [{ calls, port, alerts }, { url, asked }] = [
        await webhookServer(protocol),
        await testProxy(kind),
      ];
      await channelOf(alerts, { proxy: { url }, caFile: caFile() }).send(ALERT);
      expect(calls).toEqual([ALERT.text]);
      expect(asked).toEqual([`localhost:${port}`]);
    },
  );

  test('that hangs up is not gone around, unless the host is excepted', async () => {
    const { calls, alerts } = await webhookServer('http');
    const url = `${kind}://127.0.0.1:${await listening(createServer((socket) => socket.destroy()))}`;
    await expect(channelOf(alerts, { proxy: { url } }).send(ALERT)).rejects.toThrow('gave no connection');
    expect(calls).toEqual([]);
    await channelOf(alerts, { proxy: { url, except: ['localhost'] } }).send(ALERT);
    expect(calls).toEqual([ALERT.text]);
  });

  test('that stays silent is left when the request is given up', async () => {
    const stop = new AbortController();
    const silent = createServer((socket) => socket.once('data', () => stop.abort()));
    const left = new Promise((resolve) => silent.on('connection', (socket) => socket.on('close', resolve)));
    const { network } = settingsOf({
      network: { proxy: { url: `${kind}://127.0.0.1:${await listening(silent)}` } },
    });
    const { alerts } = await webhookServer('http');
    await expect(fetchBy(network)(alerts.webhook.url, { signal: stop.signal })).rejects.toThrow('aborted');
    await left;
  });
});

test.each([
  ['Login.Bank.example', 'login.bank.example', true],
  ['.bank.example', 'login.bank.example', true],
  ['.bank.example', 'otherbank.example', false],
  ['bank.example', 'login.bank.example', false],
  ['::1', '[::1]', true],
])('the exception %s holds for %s: %s', (name, host, expected) => {
  const { proxy } = settingsOf({
    network: { proxy: { url: 'http://proxy.example', except: [name] } },
  }).network;
  expect(isExcepted(proxy, host)).toBe(expected);
});

test.each([
  [{ url: 'proxy.example:3128' }, 'expected http://HOST:PORT'],
  [{ url: 'http://a:b@proxy.example' }, 'a login does not belong in the URL'],
  [{ url: 'http://proxy.example', except: ['10.0.0.0/8'] }, 'expected a host'],
])('the proxy %j is refused', (proxy, cause) => {
  expect(() => settingsOf({ network: { proxy } })).toThrow(cause);
});

describe('a private CA', () => {
  test('is trusted for the webhook once it is set, in PEM or DER, and for the right name only', async () => {
    const { calls, port, alerts } = await webhookServer('https');
    await expect(channelOf(alerts).check()).rejects.toThrow('set network.caFile');
    for (const content of [`# Invented\n${ca}`, new X509Certificate(ca).raw])
      await channelOf(alerts, { caFile: caFile(content) }).send(ALERT);
    expect(calls).toEqual([ALERT.text, ALERT.text]);

    const network = { caFile: caFile(), proxy: { url: (await testProxy('http')).url } };
    const byAddress = channelOf({ webhook: { url: `https://127.0.0.1:${port}/` } }, network);
    await expect(byAddress.send(ALERT)).rejects.toThrow('ERR_TLS_CERT_ALTNAME_INVALID');
    await expect(channelOf(alerts, { caFile: caFile('text') }).check()).rejects.toThrow(
      'not a file of certificates',
    );
  });

  test('is trusted for mail, whose check logs in and sends nothing', async () => {
    const mails = [];
    const { server } = new SMTPServer({
      ...SERVER,
      disableReverseLookup: true,
      onAuth: ({ username }, _, done) =>
        username === 'ibanwerk' ? done(null, { user: 1 }) : done(new Error('Who?')),
      onData: async (stream, _, done) => done(void mails.push(await text(stream))),
    }).on('error', () => {});
    const people = { from: 'a@bank.example', to: ['b@bank.example'] };
    const mail = { host: 'localhost', port: await listening(server), ...LOGIN, ...people };
    const network = { caFile: caFile() };

    await expect(channelOf({ mail }).check()).rejects.toThrow('set network.caFile');
    await expect(channelOf({ mail: { ...mail, user: 'x' } }, network).check()).rejects.toThrow(
      'Invalid login',
    );
    expect(await channelOf({ mail }, network).check()).toMatchObject({ status: 'ok' });
    expect(mails).toEqual([]);
    await channelOf({ mail }, network).send(ALERT);
    expect(mails).toEqual([expect.stringContaining(ALERT.text)]);
  });
});

test.each([
  [405, 'ok'],
  [401, 'warning'],
  [502, 'warning'],
])('the check of a webhook that answers %i is %s, and posts nothing', async (answer, status) => {
  const { calls, port, alerts } = await webhookServer('http', answer);
  const message = `localhost:${port} answers HEAD with HTTP ${answer}; no alert was posted`;
  expect(await channelOf(alerts).check()).toMatchObject({ status, message });
  expect(calls).toEqual(['HEAD']);
});
