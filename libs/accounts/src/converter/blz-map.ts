/** A map from BLZ to value, by open addressing. It is asked once per account, and touches less memory than a `Map`. */
export class BlzMap<Value> {
  /** 0, which is no BLZ, marks a free slot. The length is a power of two, and at most half is in use. */
  private keys = new Int32Array(64);
  private values = new Array<Value | undefined>(64).fill(undefined);
  private size = 0;

  get(blz: number): Value | undefined {
    return this.values[this.slotOf(blz)];
  }

  /** For a BLZ that is not in the map yet. */
  add(blz: number, value: Value): void {
    if (++this.size * 2 > this.keys.length) this.grow();
    this.put(blz, value);
  }

  private put(blz: number, value: Value | undefined): void {
    const slot = this.slotOf(blz);
    this.keys[slot] = blz;
    this.values[slot] = value;
  }

  private slotOf(blz: number): number {
    const { keys } = this;
    const mask = keys.length - 1;
    // Fibonacci hashing: BLZ are round and close together, and the product's top bits spread them.
    // The mask changes no bit, but keeps V8 from taking the unsigned shift for a float.
    let slot = (Math.imul(blz, 0x9e3779b1) >>> Math.clz32(mask)) & mask;
    while (keys[slot] !== blz && keys[slot] !== 0) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { keys, values } = this;
    this.keys = new Int32Array(keys.length * 2);
    this.values = new Array<Value | undefined>(keys.length * 2).fill(undefined);
    keys.forEach((blz, slot) => {
      if (blz !== 0) this.put(blz, values[slot]);
    });
  }
}
