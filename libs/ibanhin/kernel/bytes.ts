// Sixteen bytes at a time. Reading and writing run over the end, for which both buffers have room.

export const BLANK: u8 = 0x20;
export const ZERO: u8 = 0x30;
/** As a little-endian word, like all text in numbers here. */
export const DE: u16 = 0x4544;

const LF: u8 = 0x0a;
const CR: u8 = 0x0d;

function controlsIn(block: v128): v128 {
  return i8x16.lt_u(block, i8x16.splat(BLANK));
}

function isByte(block: v128, byte: u8): v128 {
  return i8x16.eq(block, i8x16.splat(byte));
}

/** The place of the next control character, `one` or `other`. */
export function nextOf(at: usize, one: u8, other: u8): usize {
  while (true) {
    const block = v128.load(at);
    const found = i8x16.bitmask(
      v128.or(controlsIn(block), v128.or(isByte(block, one), isByte(block, other))),
    );
    if (found !== 0) return at + ctz(found);
    at += 16;
  }
}

/** The place of the next control character, if it is before `end`; otherwise `end`. */
export function nextControl(at: usize, end: usize): usize {
  for (; at < end; at += 16) {
    const found = i8x16.bitmask(controlsIn(v128.load(at)));
    if (found !== 0) return min(at + ctz(found), end);
  }
  return end;
}

/** Whether there is nothing but `byte` from `at` to `end`. */
export function consistsOf(byte: u8, at: usize, end: usize): bool {
  for (; at < end; at += 16) {
    const others = ~i8x16.bitmask(isByte(v128.load(at), byte)) & 0xffff;
    if (others !== 0) return at + ctz(others) >= end;
  }
  return true;
}

/** Returns where the copy ends. */
export function copy(to: usize, from: usize, count: usize): usize {
  for (let done: usize = 0; done < count; done += 16) v128.store(to + done, v128.load(from + done));
  return to + count;
}

export function fill(to: usize, byte: u8, count: usize): void {
  for (let done: usize = 0; done < count; done += 16) v128.store(to + done, i8x16.splat(byte));
}

/** As `Cursor.afterLineEnd`. */
export function afterLineEnd(at: usize): usize {
  if (load<u8>(at) !== CR) return load<u8>(at) === LF ? at + 1 : at;
  if (load<u8>(at + 1) === LF) return at + 2;
  return load<u8>(at + 1) === CR && load<u8>(at + 2) === LF ? at + 3 : at + 1;
}

/** `lineEnd` holds up to two characters. Returns where they end. */
export function endLine(to: usize, lineEnd: u16): usize {
  store<u16>(to, lineEnd);
  return to + (lineEnd > 0xff ? 2 : lineEnd > 0 ? 1 : 0);
}
