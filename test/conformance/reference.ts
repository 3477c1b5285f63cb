import { resolve } from 'node:path';

/** A path in the folder of outside reference data, which is not part of this repository. */
export function referencePath(...parts: string[]): string {
  const folder = process.env.IBANWERK_REFERENCE;
  if (!folder)
    throw new Error('Set IBANWERK_REFERENCE to the folder of reference data (see CONTRIBUTING.md).');
  return resolve(folder, ...parts);
}
