import { RateLimiter } from '@weir/rate-limiter';
import { anyDuration, anyWait, Expectations } from './expectations.js';
import { Quota } from './quota.js';

/** Divisible by every limit, so that the gaps of `spread` are whole. */
const INTERVAL = 12 * 200_000_033;

export const rateLimiter = {
  share: 3,
  options: { limit: [1, 3, 4], spread: [true], burst: [1, 5] },
  hooks: ['task'],
  duration: (dice) => anyDuration(dice) >>> 1,
  start(world, { limit = 2, burst, spread = false }) {
    const settings = { limit, interval: INTERVAL, burst, spread: spread && !burst };
    const limiter = new RateLimiter(settings);
    const quota = new Quota(world, settings);
    const calls = new Expectations(world, () => serve());
    /** The calls to `reserve` and `tryReserve` that have their reservation. */
    const reserved = [];
    let line = [];
    let pausedUntil = 0;
    let closed = false;
    let depth = 0;
    // The limiter makes no grant while it is inside a task, so one that the model made there is owed.
    let owed = false;
    const unlessOwed = (operation) => (dice) => owed || operation(dice);

    const allows = (weight) => !closed && world.now >= pausedUntil && quota.allows(weight);

    function serve() {
      line = line.filter((call) => !call.expected);
      while (line.length > 0 && allows(line[0].weight)) {
        line[0].charge = quota.take(line[0].weight);
        calls.resolve(line.shift());
        owed = depth > 0;
      }
    }

    function request(dice, least = 1) {
      const weight = dice.pick([least, 1, 1, Math.min(2, quota.most), quota.most]);
      const options = { ...anyWait(world, dice), weight };
      const call = calls.add(world.name('w'), options, { weight });
      world.log(call.name, options);
      if (closed) calls.reject(call, 'WEIR_CLOSED');
      if (weight > 0) line.push(call);
      else calls.resolve(Object.assign(call, { charge: quota.take(0) }));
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
        reserve(dice) {
          const [call, options] = request(dice, 0);
          calls.follow(call, limiter.reserve(options), ({ state, value }) => {
            if (state === 'fulfilled') reserved.push({ ...call, reservation: value });
          });
        },
        tryStart: unlessOwed((dice) => {
          const [method, weight] = dice.pick([
            ['tryAcquire', 1],
            ['tryReserve', dice.below(quota.most + 1)],
          ]);
          const name = world.name('try');
          world.log(name, method, weight);
          const expected = weight === 0 ? !closed : line.length === 0 && allows(weight);
          const reservation = limiter[method](weight);
          world.equal(Boolean(reservation), expected, 'Whether it succeeds');
          const charge = expected && quota.take(weight);
          if (reservation?.charge) reserved.push({ name, charge, reservation });
        }),
        charge: unlessOwed((dice) => {
          const call = dice.pick(reserved.slice(-3));
          if (!call) return;
          const weight = dice.pick([0, 0, 1, 2, 6]);
          world.log('charge', call.name, weight);
          call.charge(weight);
          serve();
          call.reservation.charge(weight);
        }),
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
          quota.setLimit(limit);
          for (const call of line) if (call.weight > quota.most) calls.reject(call, 'RangeError');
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
      weights: {
        acquire: 6,
        run: 9,
        reserve: 9,
        tryStart: 6,
        charge: 9,
        abort: 5,
        pauseFor: 2,
        resize: 4,
      },
      onTimer: () => (serve(), calls.expire()),
      check() {
        serve();
        calls.check();
        world.equal(limiter.waiting, line.length, 'waiting');
        const idle = line.length === 0 && world.now >= pausedUntil && quota.clear;
        world.equal(limiter.idle, idle, 'idle');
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
