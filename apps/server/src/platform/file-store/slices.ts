import type { Source } from 'ibanwerk/files';
import { setImmediate } from 'node:timers/promises';

const SLICE_BYTES = 64 * 1024;

/** A reader works through each chunk in one go. A stored chunk holds 25,000 records, which would keep requests waiting. */
export function inSlices(source: Source): Source {
  return {
    name: source.name,
    async *open() {
      for await (const chunk of source.open()) {
        for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
          yield chunk.subarray(at, at + SLICE_BYTES);
          await setImmediate();
        }
      }
    },
  };
}
