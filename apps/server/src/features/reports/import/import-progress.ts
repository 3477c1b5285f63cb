import type { Source } from 'ibanwerk/files';
import type { Tx } from '../../../platform/database/sql.js';
import { announceProgress, type Progress } from '../../../platform/monitoring/progress.js';

/** Tells how many rows a step of an import has dealt with, and which share of its work that is. */
export type TellProgress = (
  step: 'checking' | 'comparing' | 'storing',
  rows: number,
  share: number,
) => Promise<void>;

const ANNOUNCE_EVERY_MS = 1000;

/** Tells `ibanwerk status`, and the caller's listener. Call it only while the connection is idle. */
export function progressTeller(
  tx: Tx,
  reporterId: string,
  listener?: (progress: Progress) => unknown,
): TellProgress {
  let announced = { step: '', at: 0 };
  return async (step, rows, share) => {
    const progress = {
      work: `import ${reporterId}`,
      step,
      rows,
      percent: Math.floor(100 * Math.min(share, 1)),
    };
    if (step !== announced.step || performance.now() - announced.at >= ANNOUNCE_EVERY_MS) {
      announced = { step, at: performance.now() };
      await announceProgress(tx, progress);
    }
    await listener?.(progress);
  };
}

/** A source that knows which share of its bytes the latest reading has passed. */
export function measured(source: Source, size: number): Source & { share(): number } {
  let position = 0;
  return {
    name: source.name,
    share: () => position / size,
    async *open(reading) {
      position = 0;
      for await (const chunk of source.open(reading)) {
        position += chunk.length;
        yield chunk;
      }
    },
  };
}
