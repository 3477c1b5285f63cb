import { readFileSync, readdirSync } from 'node:fs';
import { packagePath } from 'ibanwerk/files';

export const read = (path: string) => readFileSync(packagePath(path), 'utf8');

/** The paths, from the project's root, of the files below `folder` whose names match. */
export const filesBelow = (folder: string, name: RegExp) =>
  readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => name.test(file))
    .map((file) => `${folder}/${file}`)
    .sort();

/** Every page of the manual. */
export const pages = ['README.md', 'CONTRIBUTING.md']
  .concat(['docs', 'examples', 'deploy'].flatMap((folder) => filesBelow(folder, /\.md$/)))
  .map((page) => ({ page, text: read(page) }));

/** The contents of a page's fenced blocks in this language. */
export const blocks = (text: string, language: string) =>
  [...text.matchAll(new RegExp(`^( *)\`\`\`${language}\\n(.*?)^\\1\`\`\`$`, 'gms'))].map((match) => match[2]);
