// Commands that keep running, and what Linux counts of them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';

const TICKS_PER_SECOND = 100;

/** Starts a Node program, and waits for its first output. `stop` gives what it wrote to standard error. */
export async function start(args) {
  const env = { ...process.env, DATABASE_URL: undefined };
  const child = spawn(process.execPath, args, { env });
  let notes = '';
  child.stderr.on('data', (text) => (notes += text));
  const closed = once(child, 'close');
  const [output] = await Promise.race([once(child.stdout, 'data'), closed]);
  if (!Buffer.isBuffer(output)) throw new Error(`${args.join(' ')} ended: ${notes}`);
  return {
    pid: child.pid,
    output: String(output),
    stop: () => (child.kill(), closed.then(() => notes)),
    hasEnded: () => (child.exitCode ?? child.signalCode) !== null,
  };
}

export function peakMegabytes(pid) {
  return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6;
}

/** Undefined for a process that has ended. */
function timesOf(pid) {
  let line;
  try {
    line = readFileSync(`/proc/${pid}/stat`, 'utf8');
  } catch {
    return undefined;
  }
  // The fields after the program's name, which may hold blanks. See proc(5).
  const fields = line
    .slice(line.lastIndexOf(')') + 2)
    .split(' ')
    .map(Number);
  const seconds = (user) => (fields[user] + fields[user + 1]) / TICKS_PER_SECOND;
  return { parent: fields[1], own: seconds(11), endedChildren: seconds(13) };
}

/** The CPU seconds of a process itself, and of the children that it has waited for. */
export function cpuSeconds(pid) {
  const { own, endedChildren } = timesOf(pid);
  return { own, endedChildren };
}

/** The CPU seconds of a process and all its children, running or ended. */
export function cpuSecondsWithChildren(pid) {
  const all = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  const family = [timesOf(pid), ...all.map(timesOf).filter((times) => times?.parent === pid)];
  return family.reduce((sum, { own, endedChildren }) => sum + own + endedChildren, 0);
}
