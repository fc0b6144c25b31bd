import { forgetStores } from '../pool/stores.js';
import { audit } from './audit.js';
import { Rig } from './rig.js';
import { Tasks } from './tasks.js';

/** For each thing that may throw once, by the start of its name, the options that bring it in. */
const NEEDED_FOR_FAULT = {
  limiter: { rate: 'custom' },
  breaker: { whenOpen: 'hold' },
  worker: { worker: 'prompt' },
  retry: { retries: 1 },
  scaling: { scaling: true },
  shared: { shared: 2, pauseOnRetryAfter: true },
  intercept: { intercept: true },
};

const COMMON = {
  maxWorkers: [1, 3],
  queueSize: [0, 2],
  whenFull: ['reject', 'drop-oldest', 'drop-lowest'],
  order: ['lifo', 'fair'],
  retries: [1, 2],
  runTimeout: [20],
  queueTimeout: [30],
  gracePeriod: [20],
  timeSlice: [0],
  worker: ['prompt', 'slow'],
  validate: [true],
  whenOpen: ['reject', 'hold'],
  scaling: [true],
  listening: [true, true],
  tracing: [true],
};

const FAULTS = [
  ...['limiter.available', 'limiter.tryAcquire', 'limiter.acquire', 'worker.balance', 'scaling'],
  ...['breaker.available', 'breaker.retryAfter', 'breaker.tryAcquire', 'breaker.ready'],
  ...['breaker.report', 'breaker.isFailure', 'retry.retryIf', 'retry.backoff', 'retry.retryAfter'],
];

const hooks = ['task', 'result', 'stop', 'abort', 'onRetry', 'event', 'create', 'validate'];

/** A pool whose user's gates and hooks throw once. */
export const faultyPool = {
  share: 3,
  options: { ...COMMON, rate: ['custom', 'window'], fault: FAULTS },
  density: 0.8,
  hooks,
  start,
};

/** A pool under quotas, and with gates for each key. */
export const tenantPool = {
  share: 8,
  options: {
    ...COMMON,
    order: [...COMMON.order, 'least-busy'],
    rate: ['custom', 'window', 'bucket', 'spread', 'named', 'named'],
    shared: [1, 2],
    pauseOnRetryAfter: [true, true],
    keyWorkers: [1, 2],
    keyQueue: [0, 1],
    keyRate: ['window', 'bucket', 'named'],
    keyOpen: ['reject', 'hold'],
    keyScaling: [true],
    keyShared: [1],
    keyIdleTimeout: [0, 10, 10],
    keepOrder: [true, true, true],
    join: [true, true, true],
    hold: [true, true, true],
    intercept: [true],
    twin: [true],
    fault: ['perKey', 'intercept', 'shared.acquire', 'shared.release', 'shared.pauseFor'],
  },
  density: 0.6,
  hooks,
  start: (world, options) => start(world, { ...options, costs: true, heldBy: true }),
};

function start(world, chosen) {
  const options = { ...NEEDED_FOR_FAULT[chosen.fault?.split('.')[0]], ...chosen };
  const rig = new Rig(world, options);
  const tasks = new Tasks(rig);
  const { pool } = rig;
  const remotes = rig.allGates.flatMap(({ remote }) => remote ?? []);
  let closing = false;
  world.planFault(options.fault);

  function endHold(dice) {
    const [end] = tasks.holds.splice(dice.below(tasks.holds.length), 1);
    end?.(dice.chance(0.7));
    return end !== undefined;
  }

  function setPaused(paused) {
    world.log(paused ? 'pause' : 'resume');
    tasks.paused = paused && !closing;
    pool[paused ? 'pause' : 'resume']();
  }

  /** The attempts that have begun by now must have ended when `promise` resolves. */
  function awaitAttempts(name, promise) {
    const earlier = rig.gates.attempts.slice();
    world.watch(name, promise, () => {
      world.check(!earlier.some(({ live }) => live), name, 'resolved beside an attempt');
    });
  }

  function close(mode) {
    world.log('close', mode);
    closing = true;
    tasks.paused = false;
    tasks.aborting ||= mode === 'abort';
    tasks.causes.add('WEIR_CLOSED');
    awaitAttempts('close', pool.close({ mode }));
  }

  return {
    operations: {
      give: (dice) => tasks.give(dice.pick(['run', 'run', 'submit']), dice),
      finish: (dice) => tasks.work.finishOne(dice),
      endHold,
      endHook: (dice) => rig.resources.endOne(dice),
      deliver: (dice) => dice.pick(remotes).deliver(),
      loseLease: (dice) => dice.pick(remotes).loseLease(dice),
      abort: (dice) => world.abort(dice),
      pause: (dice) => setPaused(dice.chance(0.4)),
      idle: () => awaitAttempts('idle', pool.idle()),
      close: (dice) => dice.chance(0.5) && close(dice.pick(['drain', 'finish', 'abort'])),
      charge(dice) {
        const attempt = dice.pick(rig.gates.attempts);
        // At any other time a limiter may have granted a start that the model has yet to see.
        if (attempt && world.calm) tasks.charge(attempt, dice);
      },
      cancel(dice) {
        const task = dice.pick(tasks.all.filter(({ handle, gone }) => handle && !gone));
        if (!task) return;
        world.log('cancel', task.name);
        task.cancelled = true;
        task.handle.cancel('Cancelled by hand');
      },
      clear() {
        world.log('clear');
        tasks.causes.add('WEIR_CANCELLED');
        pool.clear();
      },
    },
    weights: {
      ...{ give: 24, finish: 18, abort: 3, pause: 2, cancel: 2, charge: options.costs ? 6 : 0 },
      ...{ endHold: options.hold ? 6 : 0, endHook: options.worker === 'slow' ? 12 : 0 },
      ...{ deliver: remotes.length && 10, loseLease: remotes.length && 1 },
    },
    check: () => audit(tasks),
    windDown() {
      const { dice } = world;
      if (tasks.paused) return (setPaused(false), true);
      if (tasks.work.finishOne(dice) || endHold(dice) || rig.resources?.endOne(dice)) return true;
      return remotes.some((remote) => remote.deliver());
    },
    close: () => close('drain'),
    checkEnd() {
      rig.resources?.checkEnd();
      forgetStores();
    },
  };
}
