import { RateLimiter } from '@weir/rate-limiter';
import { anyDuration, anyWait, Expectations } from './expectations.js';

/** Divisible by every limit, so that the gaps of `spread` are whole. */
const INTERVAL = 12 * 200_000_033;

export const rateLimiter = {
  share: 3,
  options: { limit: [1, 3, 4], spread: [true] },
  hooks: ['task'],
  duration: (dice) => anyDuration(dice) >>> 1,
  start(world, { limit = 2, spread }) {
    const limiter = new RateLimiter({ limit, interval: INTERVAL, spread });
    const calls = new Expectations(world, () => serve());
    const starts = [];
    let line = [];
    let pausedUntil = 0;
    let closed = false;
    let depth = 0;
    // The limiter makes no grant while it is inside a task, so one that the model made there is owed.
    let owed = false;
    const unlessOwed = (operation) => (dice) => owed || operation(dice);

    function allows(weight) {
      const recent = starts.filter(({ at }) => world.now < at + INTERVAL);
      const last = starts.at(-1);
      if (spread && last && world.now < last.at + (last.weight * INTERVAL) / limit) return false;
      const used = recent.reduce((sum, start) => sum + start.weight, 0);
      return !closed && world.now >= pausedUntil && used + weight <= limit;
    }

    function serve() {
      line = line.filter((call) => !call.expected);
      while (line.length > 0 && allows(line[0].weight)) {
        starts.push({ at: world.now, weight: line[0].weight });
        calls.resolve(line.shift());
        owed = depth > 0;
      }
    }

    function request(dice) {
      const weight = dice.pick([1, 1, 1, Math.min(2, limit), limit]);
      const options = { ...anyWait(world, dice), weight };
      const call = calls.add(world.name('w'), options, { weight });
      world.log(call.name, options);
      if (closed) calls.reject(call, 'WEIR_CLOSED');
      line.push(call);
      serve();
      calls.expire();
      return [call, options];
    }

    return {
      operations: {
        acquire(dice) {
          const [call, options] = request(dice);
          calls.follow(call, limiter.acquire(options));
        },
        run(dice) {
          const [call, options] = request(dice);
          const fn = () => {
            world.equal(call.expected?.[0], 'fulfilled', 'When its function is called,', call.name);
            // The model grants a whole batch at once; the limiter, one call after another.
            if (
              calls.open.every(
                (other) => other === call || other.view?.state !== 'pending' || !other.expected,
              )
            ) {
              depth++;
              world.hook('task');
              if (--depth === 0) owed = false;
            }
          };
          calls.follow(call, limiter.run(fn, options));
        },
        tryAcquire() {
          world.log('tryAcquire');
          const expected = line.length === 0 && allows(1);
          if (expected) starts.push({ at: world.now, weight: 1 });
          world.equal(limiter.tryAcquire(), expected, 'What tryAcquire returns');
        },
        abort: unlessOwed((dice) => calls.abort(dice)),
        pauseFor: unlessOwed((dice) => {
          const ms = anyDuration(dice) >>> 1;
          world.log('pauseFor', ms);
          pausedUntil = Math.max(pausedUntil, world.now + ms);
          limiter.pauseFor(ms);
        }),
        resize: unlessOwed((dice) => {
          limit = 1 + dice.below(4);
          world.log('limit =', limit);
          for (const call of line) if (call.weight > limit) calls.reject(call, 'RangeError');
          serve();
          limiter.limit = limit;
        }),
        close: unlessOwed(() => {
          world.log('close');
          closed = true;
          for (const call of line) calls.reject(call, 'WEIR_CLOSED');
          serve();
          limiter.close();
        }),
      },
      weights: { acquire: 12, run: 12, tryAcquire: 6, abort: 5, pauseFor: 2, resize: 4 },
      onTimer: () => (serve(), calls.expire()),
      check() {
        serve();
        calls.check();
        world.equal(limiter.waiting, line.length, 'waiting');
        world.equal(
          limiter.available > 0,
          line.length === 0 && allows(1),
          'Whether any is available',
        );
      },
      windDown: () => false,
    };
  },
};
