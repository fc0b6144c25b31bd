// The worker module of every side. poolifier alone needs a wrapper, in threads-poolifier.ts.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

export const add = ({ a, b }: { a: number; b: number }): number => a + b;

/** `add`, with an argument and a result that are binary. */
export const addBytes = (bytes: Uint8Array): Uint8Array => Uint8Array.of(bytes[0]! + bytes[1]!);

/** A fixed amount of arithmetic, so that sharing a core makes it take longer. */
export function crunch(rounds: number): number {
  let state = 1;
  for (let round = 0; round < rounds; round++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
  }
  return state;
}

export function compressAndHash(path: string): string {
  return createHash('sha256')
    .update(gzipSync(readFileSync(path)))
    .digest('hex');
}
