import { Pool } from '@weir/pool';
import { expect, onTestFinished, test, vi } from 'vitest';
import { advance, boom, noop, sleep, throwing, track, useFakeTime } from './helpers.js';

useFakeTime();

test('hears of a submitted failure that is unread one turn later', async () => {
  const onError = vi.fn();
  const task = await new Pool({ onError }).submit(throwing(boom));
  await advance(1);
  expect(onError.mock.calls).toEqual([[boom, task]]);
  await expect(task.result).rejects.toBe(boom);
});

test('does not hear of one that was read, waited for, or given to run', async () => {
  const onError = vi.fn();
  const pool = new Pool({ onError });
  const fn = throwing(boom);
  const readLate = pool.trySubmit(fn);
  await Promise.allSettled([pool.trySubmit(fn).result, pool.trySubmit(fn).wait(), pool.run(fn)]);
  await expect(readLate.result).rejects.toBe(boom);
  await advance(1);
  expect(onError).not.toHaveBeenCalled();
});

test('hears of a failure whose only reader had given up', async () => {
  const onError = vi.fn();
  const task = new Pool({ onError }).trySubmit(() => sleep(10).then(throwing(boom)));
  track(task.wait({ timeout: 5 }));
  await advance(20);
  expect(onError).toHaveBeenCalledOnce();
});

test('logs by default, as does an error event with no listener', async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(noop);
  onTestFinished(() => log.mockRestore());
  const scaling = () => ({ initial: 1, onSample: throwing('from the policy') });
  new Pool({ scaling }).trySubmit(throwing(boom));
  await advance(1);
  expect(log.mock.calls).toEqual([['from the policy'], [boom]]);
});
