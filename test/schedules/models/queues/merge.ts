import { BoundedQueue, merge } from '@weir/bounded-queue';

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
