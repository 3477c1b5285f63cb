import { readAll } from 'ibanwerk/files';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fileBody } from './request-body.js';
import { withSpooled } from './spool.js';

/** An upload of which the first part has arrived. */
async function startUpload(work) {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const headers = { 'content-type': 'application/octet-stream' };
  const client = request({ host: '127.0.0.1', port: server.address().port, method: 'POST', headers });
  client.on('error', () => {}).write('first row\n');
  const [incoming] = await once(server, 'request');
  return { client, result: withSpooled('reports.csv', fileBody(incoming, 2 ** 20), work) };
}

test('a whole upload can be read more than once', async () => {
  const { client, result } = await startUpload(async (source) => [
    await readAll(source),
    await readAll(source),
  ]);
  const rest = 'x'.repeat(600_000);
  client.end(rest);
  expect((await result).map(String)).toEqual(Array(2).fill(`first row\n${rest}`));
});

test('an upload that is cut off is not taken for a short file', async () => {
  const work = vi.fn();
  const { client, result } = await startUpload(work);
  client.destroy();
  await expect(result).rejects.toMatchObject({ code: 'ECONNRESET' });
  expect(work).not.toHaveBeenCalled();
});
