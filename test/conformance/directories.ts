import { readDirectory } from 'ibanwerk/accounts';
import { fileSource } from 'ibanwerk/files';
import { referencePath } from './reference.js';

/** One of the Bundesbank's real directories. */
export const realDirectory = (name: string) => readDirectory(fileSource(referencePath('blz', name)));
