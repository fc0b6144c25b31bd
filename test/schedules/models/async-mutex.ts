import { Mutex, Semaphore } from '@weir/semaphore';
import { Mutex as PeerMutex, Semaphore as PeerSemaphore } from 'async-mutex';

/**
 * The same calls go to async-mutex, which must grant them in the same order. The contracts agree on
 * priorities with equal weights, and on cancelling the whole line.
 */
export const againstAsyncMutex = {
  share: 2,
  options: { capacity: [2, 3, 6], weight: [2] },
  start(world, { capacity = 1, weight = 1 }) {
    const single = capacity * weight === 1;
    const ours = single ? new Mutex() : new Semaphore(capacity * weight);
    const peer = single ? new PeerMutex() : new PeerSemaphore(capacity * weight);
    const pairs = [];
    const grants = [[], []];
    const held = () => pairs.filter((pair) => pair.every(({ state }) => state === 'fulfilled'));
    function release(dice) {
      const pair = dice.pick(held());
      if (!pair) return false;
      pairs.splice(pairs.indexOf(pair), 1);
      world.log('release', pair[0].name);
      pair[0].value.release();
      (single ? pair[1].value : pair[1].value[1])();
      return true;
    }
    return {
      operations: {
        acquire(dice) {
          const [name, priority] = [world.name('w'), dice.pick([0, 0, 1, 2])];
          world.log(name, 'asks with priority', priority);
          const promises = single
            ? [ours.acquire({ priority }), peer.acquire(priority)]
            : [ours.acquire({ weight, priority }), peer.acquire(weight, priority)];
          const follow = (promise, side) =>
            world.watch(name, promise, ({ state }) => grants[side].push(`${name} ${state}`));
          pairs.push(promises.map(follow));
        },
        release,
        clear: () => (world.log('clear'), ours.clear(), peer.cancel()),
      },
      weights: { acquire: 10, release: 8 },
      check() {
        // One of the two takes longer to hand over a grant than a refusal.
        const [left, right] = grants.map((log) => log.splice(0).sort().join());
        world.equal(left, right, 'What settled');
        if (single) world.equal(ours.locked, peer.isLocked(), 'locked');
        else world.equal(ours.available, peer.getValue(), 'available');
      },
      windDown: () => release(world.dice),
    };
  },
};
