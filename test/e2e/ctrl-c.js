// For `node --import`: presses Ctrl-C once the process makes a file in its folder. From outside, that could come too late.
import { watch } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  const watcher = watch('.').unref();
  watcher.once('change', () => {
    watcher.close();
    process.kill(process.pid, 'SIGINT');
  });
}
