import { PriorityQueue } from '@weir/priority-queue';

/** The model is an array that is sorted afresh each time. */
export const priorityQueue = {
  share: 3,
  options: { agingInterval: [0, 10, Infinity], newestFirst: [true], levels: [1, 40] },
  start(world, { agingInterval, newestFirst, levels = 4 }) {
    if (newestFirst) agingInterval = undefined;
    const queue = new PriorityQueue({ agingInterval, newestFirst });
    const interval = agingInterval ?? 30_000;
    const ever = [];
    let items = [];

    function sort() {
      const ages = !newestFirst && interval !== Infinity;
      const key = ({ at, priority }) => (ages ? at - priority * interval : -priority);
      items.sort((a, b) => key(a) - key(b) || (a.arrival - b.arrival) * (newestFirst ? -1 : 1));
    }
    function push(dice, item, since) {
      item.priority = dice.below(levels) - 1;
      world.log('push', item.arrival, 'at priority', item.priority);
      item.entry = queue.push(item, item.priority, since);
      items.push(item);
    }
    const several = (operation) => (dice) => {
      for (let left = dice.pick([1, 1, 2, 8]); left > 0; left--) operation(dice);
      sort();
    };
    const withItem = (operation) =>
      several((dice) => ever.length > 0 && operation(dice.pick(ever), dice));

    return {
      operations: {
        push: several((dice) =>
          push(dice, ever[ever.push({ at: world.now, arrival: ever.length }) - 1]),
        ),
        pop: several(() => {
          world.log('pop');
          world.equal(queue.pop()?.arrival, items.shift()?.arrival, 'What pops');
        }),
        remove: withItem((item) => {
          world.log('remove', item.arrival);
          world.equal(queue.remove(item.entry), items.includes(item), 'What remove returns');
          items = items.filter((other) => other !== item);
        }),
        setPriority: withItem((item, dice) => {
          item.priority = dice.below(levels) - 1;
          world.log('priority of', item.arrival, '=', item.priority);
          const found = queue.setPriority(item.entry, item.priority);
          world.equal(found, items.includes(item), 'What setPriority returns');
        }),
        pushAgain: withItem((item, dice) => items.includes(item) || push(dice, item, item.entry)),
        position(dice) {
          const item = dice.pick(ever);
          if (item) world.equal(queue.position(item.entry), items.indexOf(item), 'position');
        },
        toArray() {
          const arrivals = (all) => all.map(({ arrival }) => arrival).join();
          world.equal(arrivals(queue.toArray()), arrivals(items), 'toArray');
        },
        clear: () => (world.log('clear'), queue.clear(), (items = [])),
      },
      weights: {
        push: 16,
        pop: 6,
        remove: 6,
        setPriority: 6,
        pushAgain: 3,
        position: 3,
        toArray: 2,
      },
      check() {
        world.equal(queue.size, items.length, 'size');
        world.equal(queue.peek()?.arrival, items[0]?.arrival, 'peek');
      },
      windDown() {
        for (const item of items.splice(0))
          world.check(queue.pop() === item, 'Popped out of order');
      },
    };
  },
};
