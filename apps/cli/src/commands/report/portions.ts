/** Splits a stream of batches into streams of 1 to `size` items. Read each to its end before asking for the next. */
export async function* portions<Item>(
  batches: AsyncGenerator<Item[]>,
  size: number,
): AsyncGenerator<AsyncGenerator<Item[]>> {
  let waiting: Item[] = [];

  async function hasMore(): Promise<boolean> {
    while (waiting.length === 0) {
      const next = await batches.next();
      if (next.done) return false;
      waiting = next.value;
    }
    return true;
  }

  async function* portion(): AsyncGenerator<Item[]> {
    for (let room = size; room > 0 && (await hasMore());) {
      const taken = waiting.slice(0, room);
      waiting = waiting.slice(room);
      room -= taken.length;
      yield taken;
    }
  }

  while (await hasMore()) yield portion();
}
