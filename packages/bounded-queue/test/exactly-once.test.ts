import { BoundedQueue, merge, select } from '@weir/bounded-queue';
import { expect, test, vi } from 'vitest';
import { abortListeners, flush, seededRandom, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

async function runSchedule(seed) {
  const random = seededRandom(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const queues = [0, 1].map(() => new BoundedQueue(pick([0, 1, 3])));
  const [accepted, received, controllers, iterators] = [[], [], [], []];
  let unsettled = 0;
  let nextItem = 0;

  const watch = (promise, onValue) => {
    unsettled++;
    promise.then(onValue, () => {}).finally(() => unsettled--);
  };
  const receive = (result) => result && !result.done && received.push(result.value);
  const tryPut = () => {
    const item = nextItem++;
    if (pick(queues).tryPut(item)) accepted.push(item);
  };
  const tryTake = () => receive(pick(queues).tryTake());
  const newController = () => {
    const controller = new AbortController();
    // Runs ahead of the queue's own listener, while aborted waiters are still in line.
    controller.signal.addEventListener('abort', pick([tryPut, tryTake]), { once: true });
    controllers.push(controller);
  };
  newController();
  const signal = () => pick([undefined, controllers.at(-1).signal]);
  const options = () => ({ signal: signal(), timeout: pick([undefined, 0, 3]) });
  const put = () => {
    const item = nextItem++;
    watch(pick(queues).put(item, options()), () => accepted.push(item));
  };
  const steps = [
    put,
    put,
    put,
    tryPut,
    tryTake,
    () => watch(pick(queues).take(options()), (item) => received.push(item)),
    () => {
      const batch = pick(queues).takeBatch(pick([2, 5]), { ...options(), linger: pick([0, 4]) });
      watch(batch, (items) => received.push(...(items.length > 0 ? items : ['empty batch'])));
    },
    () => watch(select(queues, options()), receive),
    () => iterators.push(pick(queues).values({ signal: signal() })),
    () => {
      const onDrop = (item) => received.push(item);
      iterators.push(
        merge([queues[0], pick([queues[1], queues[1].values()])], { signal: signal(), onDrop }),
      );
    },
    () => iterators.length > 0 && watch(pick(iterators).next(), receive),
    () => iterators.length > 0 && iterators.shift().return(),
    () => (controllers.at(-1).abort('stop'), newController()),
    () => vi.advanceTimersByTime(2),
    () => random() < 0.05 && pick(queues).close(pick([undefined, 'broken'])),
    flush,
  ];

  for (let i = 0; i < 120; i++) {
    const step = pick(steps);
    if (step === flush) await flush();
    else step();
    for (const { size, capacity, waitingPuts, waitingTakes } of queues) {
      if (size > capacity || (waitingPuts > 0 && (size < capacity || waitingTakes > 0))) {
        expect.fail(`seed ${seed}: over capacity, or a put waits that could go on`);
      }
    }
  }
  for (const queue of queues) queue.close();
  for (const iterator of iterators) await iterator.return();
  await flush();
  for (const queue of queues) received.push(...queue.drain());

  expect(received.sort(), `seed ${seed}`).toEqual(accepted.sort());
  const listeners = abortListeners(controllers.at(-1).signal) - 1;
  expect([unsettled, vi.getTimerCount(), listeners], `seed ${seed}`).toEqual([0, 0, 0]);
}

test('under random schedules each accepted item is delivered once, and all settles', async () => {
  for (let seed = 0; seed < 150; seed++) await runSchedule(seed);
});
