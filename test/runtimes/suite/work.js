// What the threads run.
import { isMainThread } from 'node:worker_threads';

export const onMainThread = () => isMainThread;
export const double = (n) => n * 2;
export const sizeOf = (buffer) => buffer.byteLength;
export const exit = () => process.exit(3);

export function fail() {
  throw Object.assign(new RangeError('too far', { cause: 'why' }), { code: 'E_FAR' });
}

export function spin(turns) {
  for (;;) Atomics.add(turns, 0, 1);
}

export function* count(to) {
  for (let n = 1; n <= to; n++) yield n;
}
