import { CircuitBreaker, consecutive, failureRate } from '@weir/circuit-breaker';
import { anyDuration, anyWait, Expectations } from './expectations.js';
import { Work } from './work.js';

const COOLDOWN = 1_000_000_007;
const PROBE_TIMEOUT = 1_500_000_001;
const SLOW = 2 ** 31;

/** Each policy, and whether the results of a closed period (true for a failure) trip it. */
const POLICIES = {
  one: [consecutive(1), (results) => results.at(-1)],
  two: [consecutive(2), (results) => results.at(-1) && results.at(-2)],
  rate: [
    failureRate({ threshold: 0.5, minCalls: 2, window: { calls: 4 }, slowAfter: SLOW }),
    (results, last = results.slice(-4)) =>
      last.length >= 2 && last.filter(Boolean).length * 2 >= last.length,
  ],
};

export const circuitBreaker = {
  share: 4,
  options: { policy: ['two', 'rate'], probes: [2, 3], listening: [true] },
  hooks: ['task', 'state'],
  duration: (dice) => anyDuration(dice) >>> 1,
  start(world, { policy = 'one', probes = 1, listening }) {
    const [trip, trips] = POLICIES[policy];
    const breaker = new CircuitBreaker({
      trip,
      probes,
      cooldown: (timesOpened) => timesOpened * COOLDOWN,
      probeTimeout: PROBE_TIMEOUT,
      isFailure: (error) => error !== undefined,
    });
    const calls = new Expectations(world, () => {});
    const work = new Work(world);
    const [tickets, changes, heard] = [[], [], []];
    let period = { state: 'closed', results: [] };
    let timesOpened = 0;
    if (listening) breaker.on('state', ({ to }) => (heard.push(to), world.listener('state')));

    function enter(next) {
      if (next.state !== period.state) changes.push(next.state);
      if (next.state === 'closed') timesOpened = 0;
      period = next;
    }
    const open = () => enter({ state: 'open', until: world.now + ++timesOpened * COOLDOWN });

    /** Brings the model up to date, and returns how many calls it would admit. */
    function room() {
      if (world.now >= period.until) enter({ state: 'half-open', needed: probes, probing: [] });
      const probing = period.probing?.filter(
        ({ at, done }) => !done && world.now < at + PROBE_TIMEOUT,
      );
      const free = period.results
        ? Infinity
        : probing
          ? Math.max(0, period.needed - probing.length)
          : 0;
      if (free > 0) for (const call of calls.open) if (call.awaitsRoom) calls.resolve(call);
      return free;
    }

    function admit() {
      if (room() === 0) return undefined;
      const admitted = { period, at: world.now, done: false };
      period.probing?.push(admitted);
      return admitted;
    }

    function report(admitted, verdict) {
      if (admitted.done) return;
      admitted.done = true;
      const slow = policy === 'rate' && world.now - admitted.at > SLOW;
      const failed = verdict === 'failure' || slow;
      if (admitted.period === period && verdict !== 'ignore') {
        if (period.results) period.results.push(failed);
        if (period.results ? trips(period.results) : failed) open();
        else if (period.probing && --period.needed === 0) enter({ state: 'closed', results: [] });
      }
      room();
    }

    function change(action) {
      world.log(action);
      room();
      enter(
        action === 'reset' ? { state: 'closed', results: [] } : { state: 'open', until: Infinity },
      );
      room();
      breaker[action]();
    }

    return {
      operations: {
        run(dice) {
          const signal = dice.chance(0.3) ? world.signal(dice) : undefined;
          const call = calls.add(world.name('c'), { signal });
          const admitted = call.expected ? undefined : admit();
          if (!admitted) calls.reject(call, 'WEIR_CIRCUIT_OPEN');
          // Once its function has started, a call settles only when that does.
          call.signal = undefined;
          world.log('run', call.name, signal ?? '');
          const onEnd = (succeeded, value) => {
            calls[succeeded ? 'resolve' : 'reject'](call, value);
            const ignored = value === undefined || signal?.aborted;
            report(admitted, succeeded ? 'success' : ignored ? 'ignore' : 'failure');
          };
          const fn = () => {
            world.check(admitted, call.name, 'should have been refused');
            return work.begin(call.name, dice, undefined, onEnd, undefined, true);
          };
          calls.follow(call, breaker.run(fn, { signal }));
        },
        finish: (dice) => work.finishOne(dice),
        tryAcquire() {
          world.log('tryAcquire');
          const [admitted, ticket] = [admit(), breaker.tryAcquire()];
          world.equal(ticket !== undefined, admitted !== undefined, 'The success of tryAcquire');
          if (ticket && admitted) tickets.push({ admitted, ticket });
        },
        report(dice) {
          const index = Math.max(0, tickets.length - 1 - dice.below(4));
          const verdict = dice.pick(['success', 'success', 'failure', 'ignore']);
          if (!tickets[index]) return;
          world.log('ticket', index, verdict);
          report(tickets[index].admitted, verdict);
          tickets[index].ticket[verdict]();
        },
        ready(dice) {
          const options = anyWait(world, dice);
          const call = calls.add(world.name('ready'), options, { awaitsRoom: true });
          world.log(call.name, options);
          room();
          calls.expire();
          calls.follow(call, breaker.ready(options));
        },
        abort: (dice) => calls.abort(dice),
        isolate: () => change('isolate'),
        reset: () => change('reset'),
      },
      weights: { run: 12, finish: 10, tryAcquire: 8, report: 10, ready: 4, abort: 2 },
      onTimer: () => (room(), calls.expire()),
      check() {
        const free = room();
        // Before the breaker is asked anything, which would bring it up to date.
        calls.check();
        if (listening) world.equal(heard.join(), changes.join(), 'What listeners heard');
        world.equal(breaker.state, period.state, 'state');
        world.equal(breaker.available, free, 'available');
      },
      windDown: () => work.finishOne(world.dice) || (period.until === Infinity && !change('reset')),
      close: () => change('reset'),
    };
  },
};
