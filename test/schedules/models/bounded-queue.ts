import { BoundedQueue, Broadcast, merge, select } from '@weir/bounded-queue';
import { Channel } from './channel.js';
import { anyDuration, anyWait, Expectations } from './expectations.js';

const POLICIES = ['reject', 'drop-oldest', 'drop-newest'];

/** Two queues beside their models, with every way of putting and taking. */
export const boundedQueue = {
  share: 9,
  options: { first: [0, 2, 3], second: [0, 2, Infinity], whenFull: POLICIES },
  hooks: ['onDrop'],
  duration: anyDuration,
  start(world, { first = 1, second = 1, whenFull }) {
    const calls = new Expectations(world, () => serveAll());
    const sides = [
      pair(
        world,
        calls,
        first,
        first === 0 ? undefined : whenFull,
        (...args) => new BoundedQueue(...args),
      ),
      pair(world, calls, second, undefined, (...args) => new BoundedQueue(...args)),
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

/** Two queues and a generator, merged: each item is delivered in order, left in place, or dropped. */
export const merging = {
  share: 3,
  options: { capacity: [0, 3] },
  hooks: ['source', 'onDrop'],
  start(world, { capacity = 1 }) {
    const queues = [0, 1, 2].map(() => new BoundedQueue(capacity));
    const [sent, seen] = [queues.map(() => []), queues.map(() => [])];
    const receive = ({ from, id }) => seen[from].push(id);
    const reads = [];
    let [left, failed, ended] = [false, false, false];
    async function* foreign() {
      for await (const item of queues[2]) yield (world.hook('source'), item);
    }
    const signal = world.signal(world.dice);
    const onDrop = (item) => (receive(item), world.listener('onDrop'));
    const merged = merge([queues[0], queues[1], foreign()], { signal, onDrop })[
      Symbol.asyncIterator
    ]();
    const puts = [];

    return {
      operations: {
        put(dice) {
          const item = { from: dice.below(3), id: world.name('i') };
          world.log('put', item);
          puts.push({ item, view: world.watch(item.id, queues[item.from].put(item)) });
        },
        next() {
          const read = world.watch(world.name('next'), merged.next(), ({ state, value }) => {
            if (state === 'fulfilled' && !value.done) return receive(value.value);
            const drained = queues.every((queue) => queue.closed && queue.size === 0);
            const hasCause =
              failed || signal.aborted || (state === 'fulfilled' && (left || drained));
            world.check(hasCause, 'The merge ended for no reason');
            ended = true;
          });
          world.log(read.name);
          reads.push(read);
        },
        close(dice) {
          const [index, reason] = [dice.below(3), dice.maybe(0.2, ['broken'])];
          world.log('close', index, reason);
          failed ||= reason !== undefined;
          queues[index].close(reason);
        },
        leave() {
          world.log('leave');
          left = true;
          world.watch('return', merged.return());
        },
        abort: (dice) => world.abort(dice),
      },
      weights: { put: 20, next: 18, close: 3 },
      check() {
        if (!reads.some(({ state }) => state === 'pending')) return;
        world.check(!left && !ended && !signal.aborted, 'A read waits on a merge that is over');
        world.check(!queues.some((queue) => queue.peek()), 'A read waits beside an item');
      },
      windDown() {
        const open = queues.find((queue) => !queue.closed);
        open?.close();
        if (open || left) return open !== undefined;
        left = true;
        return world.watch('return', merged.return());
      },
      checkEnd() {
        for (const { item, view } of puts)
          if (view.state === 'fulfilled') sent[item.from].push(item.id);
        queues.forEach((queue, from) => {
          queue.drain().forEach(receive);
          world.equal(seen[from].join(), sent[from].join(), 'What came of source', from);
        });
      },
    };
  },
};

function pair(world, calls, capacity, whenFull, build) {
  const dropped = [];
  const onDrop = (item) => (dropped.push(item), world.listener('onDrop'));
  const queue = build(capacity, whenFull?.startsWith('drop') ? { whenFull, onDrop } : { whenFull });
  return { name: world.name('q'), queue, dropped, model: new Channel(calls, capacity, whenFull) };
}

function compare(world, { name, queue, model, dropped }) {
  const waiting = (line) => line.filter((call) => !call.expected).length;
  world.equal(queue.size, model.buffer.length, 'The size of', name);
  world.equal(queue.waitingPuts, waiting(model.putters), 'waitingPuts of', name);
  world.equal(
    queue.waitingTakes,
    model.exhausted ? 0 : waiting(model.takers),
    'waitingTakes of',
    name,
  );
  world.equal(dropped.splice(0).join(), model.dropped.splice(0).join(), 'What was dropped');
}

function close(world, { name, queue, model }, reason) {
  world.log('close', name, reason);
  model.close(reason);
  queue.close(reason);
  return true;
}

function takingOperations(world, calls, someSide) {
  /** `shape(items)` is what the call resolves with. */
  function join(side, label, options, shape, details) {
    const { model } = side;
    const call = calls.add(world.name(label), options, {
      max: 1,
      accept: () => calls.resolve(call, shape(model.shift(call.max))),
      onEnd: () => calls.reject(call, model.ending),
      // A timeout only cuts a linger short.
      onTimeout: () => call.lingersUntil !== undefined && (call.accept(), true),
      ...details,
    });
    world.log(call.name, 'from', side.name, options ?? '', details?.max ?? '');
    model.takers.push(call);
    model.serve();
    calls.expire();
    return call;
  }

  return {
    take(dice) {
      const [side, options] = [someSide(dice), anyWait(world, dice)];
      calls.follow(
        join(side, 'take', options, ([item]) => item),
        side.queue.take(options),
      );
    },
    takeBatch(dice) {
      const [side, max, linger] = [
        someSide(dice),
        1 + dice.below(4),
        dice.maybe(0.7, [anyDuration(dice)]),
      ];
      const options = { ...anyWait(world, dice), linger };
      const call = join(side, 'batch', options, (items) => items, { max, linger });
      calls.follow(call, side.queue.takeBatch(max, options));
    },
    tryTake(dice) {
      const { queue, model, name } = someSide(dice);
      const all = dice.chance(0.2);
      world.log(all ? 'drain' : 'tryTake', name);
      const expected = model.canTake ? model.shift(all ? Infinity : 1) : [];
      const taken = all ? queue.drain() : Object.values(queue.tryTake() ?? {});
      world.equal(JSON.stringify(taken), JSON.stringify(expected), 'What was taken');
    },
    next(dice) {
      const side = someSide(dice);
      const loop = (side.loop ??= { iterator: side.queue[Symbol.asyncIterator]() });
      if (loop.call && !loop.call.expected) return;
      const onEnd = ({ ending }) => {
        const call = side.model.takers.find((taker) => taker.onEnd === onEnd);
        side.loop = undefined;
        if (ending === 'WEIR_CLOSED') calls.resolve(call, { done: true });
        else calls.reject(call, ending);
      };
      loop.call = join(side, 'next', undefined, ([value]) => ({ done: false, value }), { onEnd });
      calls.follow(
        loop.call,
        loop.iterator.next().then(({ done, value }) => ({ done, value })),
      );
    },
    leave(dice) {
      const side = someSide(dice);
      const { loop } = side;
      if (!loop) return;
      world.log('leave the loop of', side.name);
      side.loop = undefined;
      calls.resolve(loop.call, { done: true });
      side.model.serve();
      world.watch('return', loop.iterator.return());
    },
    abort: (dice) => calls.abort(dice),
    close: (dice) => close(world, someSide(dice), dice.maybe(0.3, ['closed with a reason'])),
  };
}
