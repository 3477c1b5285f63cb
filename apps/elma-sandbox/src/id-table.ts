const WORDS = 4;
const FIRST_SLOTS = 1024;

const bytes = Buffer.alloc(WORDS * 4);
const words = new Int32Array(bytes.buffer, bytes.byteOffset, WORDS);

let lastId: string | undefined;

/** Valid until the next call. One record asks for the same id several times in a row. */
function keyOf(id: string): Int32Array {
  if (id !== lastId) bytes.write(id.replaceAll('-', '').padStart(32, '0'), 'hex');
  lastId = id;
  return words;
}

function startsAt(keys: Int32Array, start: number, key: Int32Array): boolean {
  for (let at = 0; at < WORDS; at++) if (keys[start + at] !== key[at]) return false;
  return true;
}

/**
 * A map from UUIDs or IdNrs to numbers, with open addressing. A million entries in a `Map` would lie on the heap,
 * which V8 then lets grow to several times their size.
 */
export class IdTable {
  private keys = new Int32Array(FIRST_SLOTS * WORDS);
  /** NaN marks a free slot. */
  private values = new Float64Array(FIRST_SLOTS).fill(NaN);
  private size = 0;

  get(id: string): number | undefined {
    const value = this.values[this.slotOf(keyOf(id))];
    return Number.isNaN(value) ? undefined : value;
  }

  set(id: string, value: number): void {
    if (Number.isNaN(value)) return;
    if (this.size > this.values.length * 0.7) this.grow();
    this.put(keyOf(id), value);
  }

  private put(key: Int32Array, value: number): void {
    const slot = this.slotOf(key);
    if (Number.isNaN(this.values[slot])) this.size++;
    for (let at = 0; at < WORDS; at++) this.keys[slot * WORDS + at] = key[at] ?? 0;
    this.values[slot] = value;
  }

  /** Where the key is, or else the free slot where it belongs. */
  private slotOf(key: Int32Array): number {
    const { keys, values } = this;
    let hash = 0;
    for (let at = 0; at < WORDS; at++) {
      const word = key[at] ?? 0;
      hash = Math.imul(hash ^ word ^ (word >>> 16), 0x9e3779b1);
    }
    // The length is a power of two, and the hash's high bits are the well-mixed ones.
    let slot = hash >>> (Math.clz32(values.length) + 1);
    while (!Number.isNaN(values[slot]) && !startsAt(keys, slot * WORDS, key))
      slot = (slot + 1) % values.length;
    return slot;
  }

  private grow(): void {
    const { keys, values } = this;
    this.keys = new Int32Array(keys.length * 2);
    this.values = new Float64Array(values.length * 2).fill(NaN);
    this.size = 0;
    values.forEach((value, slot) => {
      if (!Number.isNaN(value)) this.put(keys.subarray(slot * WORDS, (slot + 1) * WORDS), value);
    });
  }
}
