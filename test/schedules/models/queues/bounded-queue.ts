import { BoundedQueue, select } from '@weir/bounded-queue';
import { anyDuration, anyWait, Expectations } from '../expectations.js';
import { close, compare, pair, POLICIES, takingOperations } from './sides.js';

/** Two queues beside their models, with every way of putting and taking. */
export const boundedQueue = {
  share: 9,
  options: { first: [0, 2, 3], second: [0, 2, Infinity], whenFull: POLICIES },
  hooks: ['onDrop'],
  duration: anyDuration,
  start(world, { first = 1, second = 1, whenFull }) {
    const calls = new Expectations(world, () => serveAll());
    const build = (...args) => new BoundedQueue(...args);
    const sides = [
      pair(world, calls, first, first === 0 ? undefined : whenFull, build),
      pair(world, calls, second, undefined, build),
    ];
    const serveAll = () => sides.forEach(({ model }) => model.serve());
    const someSide = (dice) => sides[dice.chance(0.7) ? 0 : 1];
    const operations = takingOperations(world, calls, someSide);
    let lastChoice;

    function selectOne(dice) {
      const options = anyWait(world, dice);
      const ready = sides.filter(({ model }) => model.canTake);
      const call = calls.add(world.name('select'), options, {
        accept(model) {
          const index = sides.findIndex((side) => side.model === model);
          lastChoice = index;
          calls.resolve(call, { index, value: model.shift()[0] });
        },
        onEnd: () =>
          sides.every(({ model }) => model.exhausted) && calls.reject(call, 'WEIR_CLOSED'),
      });
      world.log(call.name, options);
      if (!call.expected && ready.length > 0) {
        // When both are ready, they take turns.
        call.accept((ready.length === 2 ? sides[lastChoice === 0 ? 1 : 0] : ready[0]).model);
      } else for (const { model } of sides) model.takers.push(call);
      serveAll();
      calls.expire();
      calls.follow(call, select([sides[0].queue, sides[1].queue], options));
    }

    return {
      operations: {
        put(dice) {
          const { queue, model, name } = someSide(dice);
          const options = anyWait(world, dice);
          const item = dice.chance(0.1) ? undefined : world.name('i');
          const call = calls.add(world.name('put'), options, { item });
          world.log(call.name, item, 'in', name, options);
          model.put(call);
          calls.expire();
          calls.follow(call, queue.put(item, options));
        },
        tryPut(dice) {
          const { queue, model, name } = someSide(dice);
          const item = world.name('i');
          world.log('tryPut', item, 'in', name);
          const kept = model.ending === undefined && model.offer(item) === true;
          world.equal(queue.tryPut(item), kept, 'What tryPut returns');
        },
        select: selectOne,
        ...operations,
      },
      weights: {
        put: 20,
        tryPut: 5,
        select: 5,
        take: 6,
        takeBatch: 6,
        tryTake: 3,
        next: 4,
        leave: 2,
        abort: 4,
      },
      onTimer: () => (serveAll(), calls.expire()),
      check: () => (calls.check(), sides.forEach((side) => compare(world, side))),
      windDown: () => sides.some((side) => !side.queue.closed && close(world, side)),
    };
  },
};
