import { expect, test } from 'vitest';
import { explore } from './harness/explore.js';

/** A model whose third operation commits the fault. */
const faulty = (commit) => ({
  options: { twin: [true] },
  start(world) {
    let count = 0;
    const act = () => (world.log('act'), ++count === 3 && commit(world));
    return { operations: { act }, weights: {}, check() {}, windDown() {} };
  },
});

const report = (model, settings) =>
  explore('faulty', model, { seed: 1, runs: 50, ...settings }).catch((error) => error.message);

test.each([
  ['never settles', (world) => world.watch('A promise', new Promise(() => {}))],
  ['holds the process open for nothing', () => setTimeout(() => {}, 1e9)],
  ['timers left', () => setTimeout(() => {}, 1e9).unref()],
  ['has 1 listeners', (world) => world.signal(world.dice).addEventListener('abort', () => {})],
  ['With a listener', (world) => world.log(world.overheard)],
  ['Uncaught', () => queueMicrotask(() => null.property)],
])('a schedule fails with "%s"', async (complaint, commit) => {
  expect(await report(faulty(commit))).toContain(complaint);
});

test('a failure is shrunk, and its path replays it', async () => {
  const model = faulty((world) => world.check(false, 'Broken'));
  const first = await report(model);
  expect(first.match(/ act$/gm)).toHaveLength(3);
  const [, path] = first.match(/--path (\d+)/);
  expect(await report(model, { runs: 1, path })).toBe(first);
});
