import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Loads a CommonJS dependency at its first use. Loading all of them up front would triple the start time. */
export function lazyModule<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= createRequire(import.meta.url)(name) as T);
}

/** A path in the installed package, such as `schemas`. The same from the sources and from `dist`. */
export function packagePath(...parts: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve('ibanwerk/package.json')), ...parts);
}
