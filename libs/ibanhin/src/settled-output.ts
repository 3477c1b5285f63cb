import type { Output } from 'ibanwerk/files';

/** Runs `work`, and ends only when none of its writes is under way, so that after a failure the caller can clean up. */
export async function withWritesSettled<Result>(
  output: Output,
  work: (output: Output) => Promise<Result>,
): Promise<Result> {
  const latest: Promise<void>[] = [];
  try {
    return await work({
      discard: (name) => output.discard(name),
      async create(name) {
        const sink = await output.create(name);
        const slot = latest.push(Promise.resolve()) - 1;
        return { write: (data) => (latest[slot] = sink.write(data)) };
      },
    });
  } finally {
    await Promise.allSettled(latest);
  }
}
