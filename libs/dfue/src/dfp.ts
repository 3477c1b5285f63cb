// DFP, the DES-based hash of A003 and V001 (DFÜ-Abkommen, Anlage 2, 2.2.2.1).
import { createCipheriv } from 'node:crypto';

const BLOCK = 8;
const X = Buffer.from('0123456789abcdef', 'hex');
const KEYS = ['902628cbec461543', '2a41522f4446502a'] as const;

function xor(...blocks: Buffer[]): Buffer {
  const result = Buffer.allocUnsafe(BLOCK);
  for (const at of [0, 4])
    result.writeInt32BE(
      blocks.reduce((sum, block) => sum ^ block.readInt32BE(at), 0),
      at,
    );
  return result;
}

/** The pass over the message under one of the two keys. */
class Chain {
  readonly des: (block: Buffer) => Buffer;
  previous: Buffer = Buffer.alloc(BLOCK);
  last: Buffer = Buffer.alloc(BLOCK);

  constructor(key: string) {
    // OpenSSL 3 has no single DES. Triple DES with three equal keys is the same cipher.
    const cipher = createCipheriv('des-ede3', Buffer.from(key.repeat(3), 'hex'), null).setAutoPadding(false);
    this.des = (block) => cipher.update(block);
  }

  add(block: Buffer): void {
    const next = xor(block, this.des(xor(block, this.last, this.previous, X)));
    [this.previous, this.last] = [this.last, next];
  }
}

/** Used like a hash of node:crypto. */
export class Dfp {
  private readonly chains = [new Chain(KEYS[0]), new Chain(KEYS[1])] as const;
  private rest: Buffer = Buffer.alloc(0);

  update(data: Buffer): this {
    const bytes = Buffer.concat([this.rest, data]);
    let at = 0;
    for (; at + BLOCK <= bytes.length; at += BLOCK) {
      const block = bytes.subarray(at, at + BLOCK);
      for (const chain of this.chains) chain.add(block);
    }
    this.rest = bytes.subarray(at);
    return this;
  }

  digest(): Buffer {
    if (this.rest.length > 0) this.update(Buffer.alloc(BLOCK - this.rest.length));
    const [first, second] = this.chains;
    const halves = this.chains.map(({ des }) => {
      const g = (x: Buffer, y: Buffer): Buffer => xor(des(xor(x, y)), des(x), des(y), y);
      return g(g(first.previous, first.last), g(second.previous, second.last));
    });
    return Buffer.concat(halves);
  }
}
