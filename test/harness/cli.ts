import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { packagePath } from 'ibanwerk/files';
import { onTestFinished } from 'vitest';

export const CLI = packagePath('dist/apps/cli/src/main.js');

/** Runs the built command to its end. */
export async function ibanwerk(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const child = spawn(process.execPath, [CLI, ...args], {
    cwd: options.cwd,
    env: { ...process.env, DATABASE_URL: undefined, ...options.env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status: child.exitCode, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A folder that goes away after the current test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ibanwerk-'));
  // Under root, the embedded database runs as another user, who must get through.
  chmodSync(folder, 0o755);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
