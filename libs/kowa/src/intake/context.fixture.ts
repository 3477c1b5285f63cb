import { Converter, builtInDirectory, readDirectory } from 'ibanwerk/accounts';
import { fileSource, packagePath } from 'ibanwerk/files';
import type { CheckContext } from './row.js';

export const NOW = new Date('2026-03-10T12:00:00Z');

export const BANK: CheckContext = {
  kind: 'bank',
  environment: 'PRODUKTION',
  now: NOW,
  converter: new Converter(builtInDirectory(NOW)),
};

export const WITH_DIRECTORY = {
  converter: new Converter(await readDirectory(fileSource(packagePath('examples/blz-sample.txt')))),
};
