import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { CLI } from '../harness/cli.js';
import type { Site } from '../harness/service.js';

/** A `serve` process that is started again whenever it ends, as a service manager would. */
export class Node {
  serving = false;
  starts = 0;
  /** Steps that it finished. */
  steps = 0;
  /** The last words of each process that ended by itself after it had begun to serve. */
  readonly crashes: string[] = [];
  /** How often each error was logged. */
  readonly errors = new Map<string, number>();
  private child;
  private wanted = true;
  private readonly supervised: Promise<void>;

  constructor(private readonly site: Site) {
    this.supervised = this.supervise();
    onTestFinished(() => this.stop('SIGKILL'));
  }

  kill(signal: NodeJS.Signals) {
    this.serving = false;
    this.child.kill(signal);
  }

  async stop(signal: NodeJS.Signals) {
    this.wanted = false;
    this.kill(signal);
    await this.supervised;
  }

  private async supervise() {
    while (this.wanted) {
      const { folder: cwd, env } = this.site;
      const child = (this.child = spawn(process.execPath, [CLI, 'serve'], {
        cwd,
        env: { ...process.env, ...env },
      }));
      const lines: string[] = [];
      this.starts++;
      child.stdout.on('data', () => (this.serving = !child.killed));
      createInterface(child.stderr).on('line', (line) => (lines.push(line), this.note(line)));
      await once(child, 'close');
      if (this.serving) this.crashes.push(lines.slice(-20).join('\n'));
      this.serving = false;
    }
  }

  private note(line: string) {
    const { msg, outcome, error } =
      line.startsWith('{') && line.endsWith('}') ? JSON.parse(line) : { error: line };
    if (msg === 'work ended' && outcome !== 'failed') this.steps++;
    if (error) this.errors.set(error, (this.errors.get(error) ?? 0) + 1);
  }
}
