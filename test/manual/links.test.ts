import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { filesBelow, pages, read } from './pages.js';

const anchor = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

const anchorsOf = (path) => [...read(path).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => anchor(heading));

const leadsSomewhere = ({ path, heading }) =>
  existsSync(packagePath(path)) && (heading === undefined || anchorsOf(path).includes(heading));

const linksOf = ({ page, text }) =>
  [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, heading]) => ({
    from: page,
    path: file ? posix.join(posix.dirname(page), file) : page,
    heading,
  }));

test('links lead to files and headings that exist', () => {
  const links = pages.flatMap(linksOf);
  expect(links).toContainEqual({ from: 'README.md', path: 'docs/tutorial.md' });
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});

test('the pages that the code names exist', () => {
  const mentions = ['apps', 'bench', 'deploy', 'libs', 'scripts']
    .flatMap((folder) => filesBelow(folder, /\.(tsx?|js|sh|yaml|service)$/))
    .flatMap((from) =>
      [...read(from).matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)].map(([, path, heading]) => ({
        from,
        path,
        heading,
      })),
    );
  expect(mentions).not.toEqual([]);
  expect(mentions.filter((mention) => !leadsSomewhere(mention))).toEqual([]);
});

test('the README leads to every page', () => {
  const linked = linksOf(pages[0]).map(({ path }) => path);
  expect(filesBelow('docs', /\.md$/).filter((page) => !linked.includes(page))).toEqual([]);
});

test('the map of the server shows every feature', () => {
  const features = filesBelow('apps/server/src/features', /^[\w-]+$/).map((path) => posix.basename(path));
  const shown = [...read('docs/architecture.md').matchAll(/^ {8}([\w-]+)\//gm)].map(([, name]) => name);
  expect(shown.sort()).toEqual(features);
});
