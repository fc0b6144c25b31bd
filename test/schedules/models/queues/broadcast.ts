import { Broadcast } from '@weir/bounded-queue';
import { anyDuration, anyWait, Expectations } from '../expectations.js';
import { compare, pair, POLICIES, takingOperations } from './sides.js';

export const broadcast = {
  share: 3,
  options: { whenFull: POLICIES },
  // One timeout is a timer for each subscriber, and the model takes them as one.
  restsAlways: true,
  duration: anyDuration,
  start(world, { whenFull }) {
    const calls = new Expectations(world, () => sides.forEach(({ model }) => model.serve()));
    const hub = new Broadcast();
    const sides = [];
    let publishes = [];

    function subscribe(dice) {
      const policy = dice.maybe(0.5, [whenFull]);
      const side = pair(world, calls, dice.below(2) + (policy ? 1 : 0), policy, (...args) =>
        hub.subscribe(...args),
      );
      world.log('subscribe', side.name, side.model.capacity, policy);
      if (hub.closed) side.model.close();
      sides.push(side);
    }
    function closeHub() {
      world.log('close the broadcast');
      for (const { model } of sides) model.close();
      hub.close();
      return true;
    }
    subscribe(world.dice);

    return {
      operations: {
        publish(dice) {
          const [item, options] = [world.name('i'), anyWait(world, dice)];
          const refused = hub.closed || options.signal?.aborted;
          const open = refused ? [] : sides.filter(({ model }) => model.ending === undefined);
          world.log('publish', item, options);
          const puts = open.map(({ model }) => {
            const put = calls.add(item, options, { item, unseen: true });
            model.put(put);
            return put;
          });
          calls.expire();
          publishes.push({ puts, refused, view: world.watch(item, hub.publish(item, options)) });
        },
        subscribe: (dice) => sides.length < 4 && subscribe(dice),
        closeHub: (dice) => dice.chance(0.3) && closeHub(),
        ...takingOperations(world, calls, (dice) => dice.pick(sides)),
      },
      weights: { publish: 14, subscribe: 4, take: 8, takeBatch: 3, tryTake: 3, next: 3, abort: 3 },
      onTimer: () => (sides.forEach(({ model }) => model.serve()), calls.expire()),
      check() {
        calls.check();
        for (const side of sides) compare(world, side);
        world.equal(hub.size, sides.filter(({ queue }) => !queue.closed).length, 'size');
        for (const { puts, refused, view } of publishes) {
          const waiting = puts.some(({ expected }) => !expected);
          const errors = puts.flatMap(({ expected }) => expected?.slice(1) ?? []);
          // A subscriber that leaves is no failure of the publisher's, but a closed broadcast is.
          if (!waiting && hub.closed && errors.includes('WEIR_CLOSED')) {
            world.check(view.state !== 'pending', view.name, 'is pending');
            continue;
          }
          const failed = refused || errors.some((error) => error !== 'WEIR_CLOSED');
          world.equal(
            view.state,
            waiting ? 'pending' : failed ? 'rejected' : 'fulfilled',
            view.name,
          );
        }
        publishes = publishes.filter(({ view }) => view.state === 'pending');
      },
      windDown: () => !hub.closed && closeHub(),
    };
  },
};
