const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The next request to stop. A second one ends the process at once, as usual. */
export function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    const stop = (signal: NodeJS.Signals): void => {
      // The handlers stay for another second, because under npm one Ctrl-C arrives twice.
      setTimeout(() => SIGNALS.forEach((other) => process.off(other, stop)), 1000).unref();
      resolve(signal);
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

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
