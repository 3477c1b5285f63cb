import { unzipSync, zipSync } from 'fflate';
import { createHash } from 'node:crypto';

/** `random(n)` gives a whole number below n. The same seed gives the same numbers. */
export function seeded(seed) {
  let count = 0;
  return (below) =>
    createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() % Math.max(1, below);
}

const pick = (random, list) => list[random(list.length)];

// Files are changed as Latin-1 text, in which each character is a byte.
const MARKS = [
  ...'\0\t\n\r\x1a "\';,|<>&/=:[]{}*#-.\\\x80\xc3\xf0\xff',
  '\xef\xbb\xbf',
  '\xff\xfe',
  '\xf0\x9f\x98\x80',
];
const SNIPPETS = [
  '<a>',
  '<a/>',
  '</a>',
  '<![CDATA[',
  '<!--',
  '&#0;',
  '&#xD800;',
  '&lt;',
  '_x0000_',
  '&a ',
  '*a',
  '!!set',
  '? ',
];
const WORDS = [
  '',
  '__proto__',
  'constructor',
  'toString',
  'null',
  'true',
  'NaN',
  'Infinity',
  'XFD1048576',
  'A0',
  'A1:XFD1048576',
];
const NUMBERS = [
  '0',
  '-1',
  '1e999',
  '1.5',
  '0,001',
  '4294967296',
  '9'.repeat(40),
  '0000-00-00',
  '2026-02-30',
  '99.99.9999',
];

/** What people's programs repeat or drop: a line, an element, a tag, an attribute, a field, a word, a number. */
const PIECES = [
  /.*\n/g,
  /<([\w:]+)[^<>]*>[^]*?<\/\1>/g,
  /<[^<>]*>/g,
  / [\w:]+="[^"]*"/g,
  /[^;\n]*;/g,
  /\w+/g,
  /\d+/g,
];

/** The start and the end of some part of the text. */
function somePiece(random, text, pattern = pick(random, PIECES)) {
  // Within the root element, since a match for that would hide all others.
  const from = random(text.length);
  const found = random(4) > 0 && pick(random, [...text.slice(from, from + 2000).matchAll(pattern)]);
  const start = from + (found ? found.index : 0);
  return [start, start + (found ? found[0].length : pick(random, [1, 2, 8, 128]))];
}

const replacing = (make, pattern) => (random, text) => {
  const [start, end] = somePiece(random, text, pattern);
  return text.slice(0, start) + make(random, text.slice(start, end), text) + text.slice(end);
};

const CHANGES = [
  replacing(() => ''),
  replacing((random, piece) => piece.repeat(pick(random, [2, 3, 100]))),
  replacing((random, _, text) => text.slice(...somePiece(random, text))),
  replacing((random, piece) => pick(random, [...MARKS, ...SNIPPETS]) + piece),
  replacing((random) => pick(random, [...WORDS, ...NUMBERS]), /\w+/g),
  replacing((random) => pick(random, [...WORDS, ...NUMBERS]), /(?<=[>";])[^<>";\n]+(?=[<";])/g),
  // These keep the length, and so reach the fields behind them in a fixed record.
  replacing((random, piece) => pick(random, [...MARKS, '0', '9', '\xf9'])[0].repeat(piece.length)),
  replacing((random) => String.fromCharCode(random(256)), /[^]/g),
  replacing((random) => String(random(10)), /\d/g),
  (random, text) => text.slice(0, random(text.length)),
];

/** Repeats a piece until it has so many bytes. At times the copies are numbered, so that no two are the same. */
const swelling = (bytes) =>
  replacing((random, found) => {
    const piece = (random(4) > 0 && found) || pick(random, [...MARKS, ...SNIPPETS]);
    const times = Math.ceil(bytes / piece.length);
    if (random(2) > 0 || piece.length < 4) return piece.repeat(times);
    return Array.from({ length: times }, (_, number) =>
      piece.replace(/\w(?==)|\d{1,7}\b/, (end) =>
        `${number}`.padStart(end.length, '0').replace(/^/, /\d/.test(end) ? '' : end),
      ),
    ).join('');
  });

/** One to three changes; with `swellTo`, one piece is repeated to that size. A zip is mostly changed within a part. */
export function mutate(random, bytes, swellTo = 0) {
  if (bytes.toString('latin1', 0, 2) === 'PK' && (swellTo > 0 || random(5) > 0)) {
    const parts = unzipSync(bytes);
    const names = Object.keys(parts);
    const name = pick(random, [...names, ...names.filter((one) => /sheet|content\.xml/.test(one))]);
    if (random(20) === 0) delete parts[name];
    else parts[name] = mutate(random, Buffer.from(parts[name]), swellTo);
    return Buffer.from(zipSync(parts, { level: 0, mtime: '2026-01-01' }));
  }
  let text = bytes.toString('latin1');
  if (swellTo > 0) text = swelling(swellTo)(random, text);
  else for (let left = 1 + random(3); left > 0; left--) text = pick(random, CHANGES)(random, text);
  return Buffer.from(text, 'latin1');
}
