// Imports of types and by import() count too.
import { packagePath } from 'ibanwerk/files';
import { readFileSync, readdirSync } from 'node:fs';
import { posix, sep } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const withoutEnding = (path) => path.replace(/\.[jt]sx?$/, '');

function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(packagePath(file), 'utf8'))
    .importedFiles.map(({ fileName }) => fileName)
    .filter((name) => /^(\.|ibanwerk\/)/.test(name))
    .map((name) =>
      name.startsWith('.')
        ? posix.join(posix.dirname(file), name)
        : name.replace(/^ibanwerk\/(.*)/, 'libs/$1/src/index'),
    )
    .map((target) => [withoutEnding(file), withoutEnding(target)]);
}

/** An import between two files is one between the two sibling folders in which their paths part. */
function betweenFolders(imports) {
  return imports.flatMap((pair) => {
    const [from, to] = pair.map((path) => path.split('/').slice(0, -1));
    const depth = from.findIndex((name, at) => name !== to[at]);
    return depth < 0 || depth >= to.length
      ? []
      : [[from, to].map((path) => path.slice(0, depth + 1).join('/'))];
  });
}

function cyclesIn(imports) {
  const targets = new Map();
  for (const [from, to] of imports) targets.set(from, (targets.get(from) ?? new Set()).add(to));
  const cycles = [];
  const seen = new Set();
  const visit = (node, path) => {
    if (path.includes(node)) cycles.push([...path.slice(path.indexOf(node)), node].join(' -> '));
    if (seen.has(node)) return;
    seen.add(node);
    for (const target of targets.get(node) ?? []) visit(target, [...path, node]);
  };
  for (const node of targets.keys()) visit(node, []);
  return cycles;
}

const imports = ['apps', 'libs']
  .flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true }).map(
      (file) => `${folder}/${file.replaceAll(sep, '/')}`,
    ),
  )
  .filter((file) => /\/src\/.*(?<!\.test|\.fixture)\.tsx?$/.test(file))
  .flatMap(importsOf);

test('no files import each other in a circle', () => {
  expect(imports).toContainEqual(['apps/cli/src/main', 'libs/files/src/index']);
  expect(cyclesIn(imports)).toEqual([]);
});

test('no folders import each other in a circle', () => {
  // The UI's folders are its pages, which show parts of each other.
  const outsideUi = imports.filter(([from]) => !from.startsWith('apps/web/'));
  expect(cyclesIn(betweenFolders(outsideUi))).toEqual([]);
});

test('a circle of folders is found where the files form none', () => {
  const given = [
    ['src/a/one', 'src/b/deep/two'],
    ['src/b/three', 'src/a/four'],
  ];
  expect(cyclesIn(given)).toEqual([]);
  expect(cyclesIn(betweenFolders(given))).toEqual(['src/a -> src/b -> src/a']);
});
