import { KeyedSemaphore, Mutex, RwLock, Semaphore } from '@weir/semaphore';
import { anyDuration, anyWait, Expectations } from './expectations.js';
import { Work } from './work.js';

/** In the model of a read-write lock, a writer takes all of this many places. */
const WRITER = 1000;

/** Each lock as a semaphore with keys. `call(method, key, weight, ...rest)` calls the real one. */
const FACES = {
  semaphore: (capacity, lock = new Semaphore(capacity)) => ({
    lock,
    capacity,
    weights: [1, 1, 2, 3],
    call: (method, _key, _weight, ...rest) => lock[method](...rest),
    read: () => [lock.available, lock.waiting],
  }),
  mutex: (_, lock = new Mutex()) => ({
    lock,
    capacity: 1,
    fixed: true,
    call: (method, _key, _weight, ...rest) => lock[method](...rest),
    read: () => [lock.locked ? 0 : 1, lock.waiting],
  }),
  keyed: (capacity, lock = new KeyedSemaphore(capacity)) => ({
    lock,
    capacity,
    weights: [1, 1, 2],
    keys: ['a', 'b', NaN],
    call: (method, key, _weight, ...rest) => lock[method](key, ...rest),
    read: (key) => [lock.available(key), lock.waiting(key)],
  }),
  readWrite: (_, lock = new RwLock()) => ({
    lock,
    capacity: WRITER,
    fixed: true,
    weights: [1, 1, WRITER],
    call(method, _key, weight, ...rest) {
      const side = weight === undefined ? '' : weight === WRITER ? 'Write' : 'Read';
      return lock[method.replace('Exclusive', '') + side](...rest);
    },
    read: () => [lock.writing ? 0 : WRITER - lock.readers, lock.waiting],
  }),
};

const lockModel = (face, share) => ({
  share,
  options: { capacity: [1, 3, 4] },
  hooks: ['task'],
  duration: anyDuration,
  start: (world, { capacity = 2 }) => start(world, FACES[face](capacity)),
});

export const semaphore = lockModel('semaphore', 6);
export const mutex = lockModel('mutex', 2);
export const keyedSemaphore = lockModel('keyed', 3);
export const rwLock = lockModel('readWrite', 3);

function start(world, { lock, capacity, fixed, weights = [1], keys = [''], call: invoke, read }) {
  const lanes = keys.map((key) => ({ key, held: 0, line: [], idlers: [] }));
  const calls = new Expectations(world, ({ lane }) => serve(lane));
  const work = new Work(world);
  const permits = [];
  let closed = false;

  const fits = (lane, weight) => lane.held + weight <= capacity;

  function serve(lane) {
    lane.line = lane.line.filter((call) => !call.expected);
    while (lane.line.length > 0 && fits(lane, lane.line[0].weight)) {
      const head = lane.line.shift();
      lane.held += head.weight;
      calls.resolve(head);
    }
    if (lane.held + lane.line.length === 0) for (const call of lane.idlers) calls.resolve(call);
  }

  function refuse(lane, kind, which = () => true) {
    for (const call of lane.line.filter(which)) calls.reject(call, kind);
    serve(lane);
  }

  function release(holding) {
    if (!holding.released) holding.lane.held -= holding.weight;
    holding.released = true;
    serve(holding.lane);
  }

  function request(dice) {
    const [lane, weight, priority] = [lanes, weights, [0, 0, 0, 1, -1]].map((all) =>
      dice.pick(all),
    );
    const options = { ...anyWait(world, dice), priority, ...(!fixed && { weight }) };
    const call = calls.add(world.name('w'), options, { lane, weight, priority });
    world.log(call.name, 'asks for', weight, 'of', lane.key, options);
    if (closed) calls.reject(call, 'WEIR_CLOSED');
    if (weight > capacity) calls.reject(call, 'RangeError');
    // Which of two reasons to refuse comes first is not promised.
    if (weight > capacity && (closed || call.signal?.aborted)) call.expected = ['rejected'];
    lane.line.splice(lane.line.findLastIndex((other) => other.priority >= priority) + 1, 0, call);
    serve(lane);
    calls.expire();
    return [call, options];
  }

  function releasePermit(holding) {
    world.log('release', holding.name);
    release(holding);
    holding.permit.release();
  }

  const operations = {
    acquire(dice) {
      const [call, options] = request(dice);
      calls.follow(call, invoke('acquire', call.lane.key, call.weight, options), (view) => {
        if (view.state === 'fulfilled') permits.push(Object.assign(call, { permit: view.value }));
      });
    },
    run(dice) {
      const [call, options] = request(dice);
      let onCall;
      const fn = () => {
        world.equal(call.expected?.[0], 'fulfilled', 'When its function is called,', call.name);
        onCall();
        return work.begin(
          call.name,
          dice,
          undefined,
          (...end) => {
            call.end = end;
            release(call);
          },
          undefined,
          true,
        );
      };
      const called = new Promise((resolve, reject) => {
        onCall = resolve;
        const result = invoke('runExclusive', call.lane.key, call.weight, fn, options);
        world.watch(`run of ${call.name}`, result, ({ state, value }) => {
          if (!call.end) return reject(value);
          world.check(
            call.end[0] === (state === 'fulfilled') && call.end[1] === value,
            'Wrong result',
          );
        });
      });
      calls.follow(call, called);
    },
    tryAcquire(dice) {
      const holding = { name: world.name('p'), lane: dice.pick(lanes), weight: dice.pick(weights) };
      const { lane, weight } = holding;
      if (weight > capacity) return;
      const expected = !closed && lane.line.length === 0 && fits(lane, weight);
      world.log(holding.name, 'tries for', weight, 'of', lane.key);
      holding.permit = invoke('tryAcquire', lane.key, weight, ...(fixed ? [] : [weight]));
      world.equal(holding.permit !== undefined, expected, 'The success of tryAcquire');
      if (holding.permit) lane.held += permits[permits.push(holding) - 1].weight;
    },
    release(dice) {
      const stale = dice.chance(0.15);
      const holding = dice.pick(permits.filter(({ released }) => stale || !released));
      if (holding) releasePermit(holding);
    },
    finish: (dice) => work.finishOne(dice),
    abort: (dice) => calls.abort(dice),
    resize(dice) {
      capacity = 1 + dice.below(4);
      world.log('capacity =', capacity);
      for (const lane of lanes) refuse(lane, 'RangeError', ({ weight }) => weight > capacity);
      lock.capacity = capacity;
    },
    idle(dice) {
      const [lane, options] = [dice.pick(lanes), anyWait(world, dice)];
      const call = calls.add(world.name('idle'), options, { lane });
      world.log(call.name, lane.key, options);
      lane.idlers.push(call);
      serve(lane);
      calls.expire();
      calls.follow(call, invoke('idle', lane.key, undefined, options));
    },
    clear(dice) {
      const lane = dice.pick(lanes);
      world.log('clear', lane.key);
      world.equal(invoke('clear', lane.key), lane.line.length, 'What clear returns');
      refuse(lane, 'WEIR_CANCELLED');
    },
    close() {
      world.log('close');
      closed = true;
      for (const lane of lanes) refuse(lane, 'WEIR_CLOSED');
      lock.close();
    },
  };
  const weightOf = {
    acquire: 14,
    run: 8,
    release: 12,
    finish: 8,
    resize: fixed ? 0 : 3,
    abort: 4,
    tryAcquire: 4,
  };

  return {
    operations,
    weights: weightOf,
    onTimer: () => calls.expire(),
    check() {
      calls.check();
      for (const { key, held, line } of lanes) {
        const [available, waiting] = read(key);
        world.equal(available, Math.max(0, capacity - held), 'available');
        world.equal(waiting, line.length, 'waiting');
      }
      if (keys.length > 1) world.equal(lock.size, lanes.filter(({ held }) => held).length, 'size');
    },
    windDown() {
      const holding = permits.find(({ released }) => !released);
      if (holding) releasePermit(holding);
      return holding !== undefined || work.finishOne(world.dice);
    },
  };
}
