import type { Source } from 'ibanwerk/files';
import { setImmediate } from 'node:timers/promises';

const SLICE_BYTES = 64 * 1024;

/** Cuts a source into smaller chunks. A stored chunk holds 25,000 records, and reading it at once would hold up requests. */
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
