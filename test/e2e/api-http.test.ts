import { NestFactory } from '@nestjs/core';
import { bufferSource } from 'ibanwerk/files';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Database } from '../../apps/server/src/platform/database/database.js';
import { FileStore } from '../../apps/server/src/platform/file-store/file-store.js';
import { Findings } from '../../apps/server/src/platform/findings/findings.js';
import { configureHttp } from '../../apps/server/src/platform/http/http.js';
import { parseSettings } from '../../apps/server/src/settings/load.js';
import { SETTINGS } from '../../apps/server/src/settings/settings.js';
import { Client, startApi } from '../harness/api.js';
import { scratchFolder } from '../harness/cli.js';

test('the OpenAPI document is as released, and all its references lead somewhere', async () => {
  const document = await (await (await startApi()).as('udo', 'auditor')).ok('getOpenApi');
  const text = `${JSON.stringify(document, null, 2)}\n`;
  await expect(text).toMatchFileSnapshot('../snapshots/openapi.json');
  for (const [, kind, name] of text.matchAll(/"\$ref": "#\/(?:components\/)?(.*)\/(.*)"/g))
    expect(document.components[kind]).toHaveProperty(name);
});

test('the API page loads only from this host, and nothing inline', async () => {
  const user = await (await startApi()).as('udo', 'auditor');
  const { body, headers } = await user.call('getDocs');
  expect(headers.get('content-security-policy')).toMatch(
    /^default-src 'none';script-src 'self';style-src 'self';.*frame-ancestors 'none'$/,
  );
  expect(body).not.toMatch(/<script(?! src)|<style|\/\//);
  const types = [];
  for (const [, path] of body.matchAll(/"(\/api[^"]+)"/g))
    types.push((await user.fetch(path)).headers.get('content-type').split(';')[0]);
  expect(types).toEqual(['text/css', 'text/javascript', 'text/javascript']);
});

test('every failure is problem+json, and an unexpected one tells nothing', async () => {
  const api = await startApi();
  const user = await api.as('udo', 'auditor');
  const search = (body) =>
    user.fetch('/api/v1/people/search', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
  await api.site.query('ALTER TABLE report_data RENAME TO gone');
  const answers = [
    [404, await user.fetch('/api/v1/nothing')],
    [404, await user.fetch('/api/v1/reports/abc')],
    [400, await user.fetch('/api/v1/reports/%E0%A4%A')],
    [400, await search('{"text": "Müller"')],
    [400, await search(Buffer.from('{"text": "Müller"}', 'latin1'))],
    [413, await search(`"${'x'.repeat(2 ** 20)}"`)],
    [500, await search('{"text": "Müller"}')],
  ];
  for (const [status, answer] of answers) {
    expect(answer).toMatchObject({
      status,
      body: {
        status,
        type: expect.any(String),
        message: { de: expect.any(String) },
        advice: { de: expect.any(String) },
      },
    });
    expect(Object.fromEntries(answer.headers)).toMatchObject({
      'content-type': 'application/problem+json; charset=utf-8',
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
    });
    expect(JSON.stringify(answer.body)).not.toMatch(/Müller|report_data/);
  }
  expect(api.server.log()).toContain('"route":"/api/v1/people/search"');
  expect(api.server.log()).not.toContain('Müller');
});

test("a file's name cannot steer the browser, and a damaged file does not arrive as if whole", async () => {
  const { site, server, as } = await startApi();
  const name = '../Grüße"\r\nX-Evil: 1\u202e.html';
  await server.get(Database).transaction(async (tx) => {
    const { id } = await server.get(FileStore).put(tx, bufferSource(name, '<script>'.repeat(200_000)));
    await tx.query(
      `INSERT INTO report_arrivals (reporter_id, file_id, received_at, handled_at) VALUES ('bank', $1, now(), now())`,
      [id],
    );
    await server.get(Findings).raise(tx, { kind: 'import-refused', subject: { type: 'arrival', id: '1' } });
  });
  const user = await as('udo', 'auditor');
  const download = () => user.call('downloadFindingFile', { params: { id: 1 } });
  const { headers } = await download();
  expect(headers.get('content-type')).toBe('application/octet-stream');
  expect(headers.get('content-disposition')).toBe(
    `attachment; filename=".._Gr??e\\"__X-Evil: 1_.html"; filename*=UTF-8''.._Gr%C3%BC%C3%9Fe%22__X-Evil%3A%201_.html`,
  );

  await site.query('DELETE FROM stored_file_chunks WHERE number = 1');
  await expect(download()).rejects.toThrow(/^(terminated|fetch failed)$/);
});

test("the UI's files are served, and its routes get its page", async () => {
  const ui = scratchFolder();
  mkdirSync(join(ui, 'assets'));
  writeFileSync(join(ui, 'index.html'), 'page');
  writeFileSync(join(ui, 'assets/app-1.js'), 'script');
  const providers = [{ provide: SETTINGS, useValue: parseSettings('{}', 'ibanwerk.yaml') }];
  const app = await NestFactory.create(
    { module: class Ui {}, providers },
    { logger: false, forceCloseConnections: true },
  );
  onTestFinished(() => app.close());
  configureHttp(app, ui);
  await app.listen(0, '127.0.0.1');
  const get = async (path) => {
    const { status, body, headers } = await new Client(await app.getUrl()).fetch(path);
    return status === 200 ? `${body}: ${headers.get('cache-control')}` : status;
  };
  for (const path of ['/', '/people/17', '/login?error=sso-failed'])
    expect(await get(path)).toBe('page: no-store');
  expect(await get('/assets/app-1.js')).toBe('script: public, max-age=31536000, immutable');
  for (const path of ['/assets/old', '/robots.txt', '/api/v1/nothing', '/health/other'])
    expect(await get(path)).toBe(404);
});
