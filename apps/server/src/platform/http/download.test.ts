import { text } from 'node:stream/consumers';
import { afterEach, expect, test, vi } from 'vitest';
import { streamOf } from './download.js';

afterEach(() => vi.useRealTimers());

/** Starts a download that has no end. `ended` gives what stopped its writer. */
async function endless() {
  let stop;
  const state = { writes: 0, ended: new Promise((resolve) => (stop = resolve)) };
  const stream = streamOf(async (sink) => {
    try {
      for (; ; state.writes++) await sink.write(Buffer.alloc(100_000));
    } catch (error) {
      stop(error);
    }
  });
  await stream.next();
  return { stream, state };
}

test('a failure of the writer is a failure of the download', async () => {
  const stream = streamOf((sink) => sink.write('half').then(() => Promise.reject(new Error('broken'))));
  await expect(text(stream)).rejects.toThrow('broken');
});

test('the writer waits for the client, and stops when the client leaves', async () => {
  const { stream, state } = await endless();
  await stream.return(undefined);
  expect(await state.ended).toMatchObject({ name: 'AbortError' });
  expect(state.writes).toBeLessThan(5);
});

test('the writer stops when the client takes nothing for two minutes', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const { state } = await endless();
  await vi.advanceTimersByTimeAsync(240_000);
  expect(await state.ended).toMatchObject({ name: 'AbortError' });
});
