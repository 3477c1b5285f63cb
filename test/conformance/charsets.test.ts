import { execFileSync } from 'node:child_process';
import { decode } from 'ibanwerk/files';
import { expect, test } from 'vitest';

test.each([
  ['din-66003', 'DIN_66003', 128],
  ['ebcdic-273', 'IBM273', 256],
] as const)("%s agrees with glibc's iconv on every byte", (charset, name, size) => {
  const input = Buffer.from([...Array(size).keys()]);
  expect(decode(input, charset)).toBe(
    execFileSync('iconv', ['-f', name, '-t', 'UTF-8'], { input }).toString(),
  );
});
