/** Reads a list such as `100 104-106`: numbers and ranges between blanks. */
export function numbers(list: string): number[] {
  return list
    .trim()
    .split(/\s+/)
    .flatMap((item) => {
      const [first = 0, last = first] = item.split('-').map(Number);
      return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
    });
}
