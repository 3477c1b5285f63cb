const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Lets a signal end `work` at its next checkpoint, so that half-written files are removed, and then lets it
 * end the process. A second signal does that at once.
 */
export async function interruptibly<Result>(
  work: (checkpoint: () => void) => Promise<Result>,
): Promise<Result> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of SIGNALS) process.once(signal, note);
  try {
    return await work(() => {
      if (received) throw new Error(`Stopped by ${received}.`);
    });
  } finally {
    for (const signal of SIGNALS) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  }
}
