// Loads libs/ibanhin/kernel, and gives types to what it exports.
import { readFileSync } from 'node:fs';
import type { Outcome } from 'ibanwerk/accounts';
import { packagePath } from 'ibanwerk/files';

/** As `accept` in kernel/host.ts. All places are those in `memory`. */
export type Accept = (
  blz: number,
  account: number,
  checkDigits: number,
  oldBic: number,
  oldBicEnd: number,
  to: number,
) => boolean;

type Global = 'ANSWER' | 'INPUT' | 'OUTPUT' | 'SLICE' | 'LONGEST_RECORD' | 'ZEROS_AFTER' | 'written';

interface Exports extends Record<Global, { readonly value: number }> {
  readonly memory: { readonly buffer: ArrayBuffer };
  answerFixed(limit: number, lineEnd: number): number;
  answerCsv(limit: number, lineEnd: number, separator: number, longest: number): number;
}

/** TypeScript has these only among the types of a browser. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

export class Kernel {
  readonly memory: Buffer;
  private readonly account: Float64Array;
  private readonly words: Int32Array;

  private constructor(readonly exports: Exports) {
    const { buffer } = exports.memory;
    this.memory = Buffer.from(buffer);
    this.account = new Float64Array(buffer, exports.ANSWER.value, 1);
    this.words = new Int32Array(buffer, exports.ANSWER.value + 8, 6);
  }

  /** Null where WebAssembly cannot run: with `--jitless`, under a tight `ulimit -v`, on a processor without SIMD. */
  static load(accept: Accept): Kernel | null {
    const code = readFileSync(packagePath('dist/libs/ibanhin/kernel.wasm'));
    try {
      return new Kernel(new WebAssembly.Instance(new WebAssembly.Module(code), { host: { accept } }).exports);
    } catch {
      return null;
    }
  }

  /** In the order of `Answer` in kernel/host.ts. */
  setAnswer({ account, blz, checkDigits, code, bicParty, bicPlace, bicBranch }: Outcome): void {
    const { words } = this;
    this.account[0] = account;
    words[0] = blz;
    words[1] = checkDigits;
    words[2] = twoBytes(code);
    words[3] = bicParty;
    words[4] = bicPlace;
    words[5] = bicBranch;
  }
}

/** Two characters as a little-endian word. */
export const twoBytes = (text: string): number => text.charCodeAt(0) | (text.charCodeAt(1) << 8);
