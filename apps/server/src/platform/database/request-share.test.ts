import { expect, onTestFinished, test, vi } from 'vitest';
import { MAX_REQUEST_CONNECTIONS, MAX_WAIT_MS, RequestShare, asRequest } from './request-share.js';

test('after a long wait a new request is turned away, but neither one that has begun nor a job', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const share = new RequestShare();
  let goOn;
  const begun = asRequest(async () => {
    (await share.enter())();
    await new Promise((resolve) => (goOn = resolve));
    await share.enter();
    return 'served';
  });
  const holders = await Promise.all(
    Array.from({ length: MAX_REQUEST_CONNECTIONS }, () => asRequest(() => share.enter())),
  );
  const fresh = asRequest(() => share.enter()).catch(({ code }) => code);
  await vi.advanceTimersByTimeAsync(0);
  goOn();
  await share.enter();

  await vi.advanceTimersByTimeAsync(2 * MAX_WAIT_MS);
  expect(await fresh).toBe('unavailable');
  holders[0]();
  expect(await begun).toBe('served');
});
