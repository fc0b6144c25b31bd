// A side is a real queue beside its model.
import { anyDuration, anyWait } from '../expectations.js';
import { Channel } from './channel.js';

export const POLICIES = ['reject', 'drop-oldest', 'drop-newest'];

export function pair(world, calls, capacity, whenFull, build) {
  const dropped = [];
  const onDrop = (item) => (dropped.push(item), world.listener('onDrop'));
  const queue = build(capacity, whenFull?.startsWith('drop') ? { whenFull, onDrop } : { whenFull });
  return { name: world.name('q'), queue, dropped, model: new Channel(calls, capacity, whenFull) };
}

export function compare(world, { name, queue, model, dropped }) {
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

export function close(world, { name, queue, model }, reason) {
  world.log('close', name, reason);
  model.close(reason);
  queue.close(reason);
  return true;
}

export function takingOperations(world, calls, someSide) {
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
