import { defer } from '@weir/core';
import { kindOf } from '../../harness/world.js';
import { Audit } from './audit.js';
import { Caller } from './caller.js';
import { Ledger } from './ledger.js';
import { EVENTS, listen } from './listeners.js';
import { POOL_OPTIONS } from './rig.js';

const HOOKS = ['task', 'result', 'stop', 'abort', 'onRetry', 'isFailure', 'breaker', 'scaling'];

export const pool = {
  share: 18,
  options: POOL_OPTIONS,
  density: 0.7,
  hooks: [...HOOKS, ...EVENTS, 'create', 'validate', 'destroy'],
  start,
};

/** Few options and mostly no listener, as most programs have it, which `pool` seldom draws. */
export const plainPool = {
  share: 5,
  options: {
    maxWorkers: [1, 1, 3],
    queueSize: [0, 2],
    order: ['lifo'],
    gracePeriod: [20],
    idleTimeout: [20],
    timeSlice: [0],
    runTimeout: [20],
    retries: [1],
    listening: ['sometimes'],
    twin: [true],
    tracing: [true],
  },
  density: 0.3,
  hooks: ['task', 'result', 'stop', 'abort', 'onRetry', 'onRetry'],
  start,
};

function start(world, options) {
  // A refusal by the breaker can only be seen through a task's own `onRetry`.
  if (options.whenOpen === 'reject') delete options.retries;
  const ledger = new Ledger(world, options);
  const { pool, rig } = ledger;
  const audit = new Audit(ledger);
  const caller = new Caller(ledger);
  const { work } = caller;
  const gates = [];
  const waits = [];
  let stopListening = options.listening === 'always' ? listen(ledger) : undefined;

  const someAttempt = (dice) => dice.pick([...ledger.attempts].filter(({ context }) => context));
  const someHandle = (dice) => dice.pick(ledger.tasks.filter(({ handle }) => handle));

  function park(attempt, waiting) {
    const counts = !attempt.stopped;
    const { task } = attempt;
    // Cancelled, but not yet told: only another task's listener could park it now.
    if (counts && (task.doomed || world.now === ledger.abortAt)) return;
    world.log(task.name, 'parks');
    if (counts) attempt.parks++;
    attempt.waits++;
    attempt.wasResumable = false;
    const waited = () => attempt.waits--;
    waiting.then(waited, waited);
    world.watch(`park of ${task.name}`, attempt.context.park(waiting), () => {
      if (counts) attempt.parks--;
      ledger.noteTurn(task.key);
    });
  }

  function close(mode, timeout) {
    world.log('close', mode, timeout ?? '');
    ledger.close(mode);
    world.watch('closed', pool.closed);
    const due = world.now + (timeout ?? Infinity);
    ledger.abortAt = Math.min(ledger.abortAt, due);
    world.watch('close', pool.close({ mode, timeout }), ({ state, value }) => {
      if (state === 'rejected') {
        return world.check(
          kindOf(value) === 'WEIR_TIMEOUT' && world.now === due,
          'close gave',
          value,
        );
      }
      world.check(ledger.holders().length === 0, 'close resolved beside an attempt');
      // A create that has timed out holds no place, so close does not wait for it.
      const late = rig.resources?.all.filter(({ late }) => late).length ?? 0;
      world.check(pool.stats().workers <= late, 'close resolved beside a worker');
    });
  }

  function setPaused(paused) {
    world.log(paused ? 'pause' : 'resume');
    if (!ledger.mode) ledger.paused = paused;
    if (paused) pool.pause();
    else pool.resume();
  }

  const operations = {
    run: (dice) => caller.call('run', dice),
    submit: (dice) => caller.call('submit', dice),
    trySubmit: (dice) => caller.call('trySubmit', dice),
    finish: (dice) => work.finishOne(dice),
    endHook: (dice) => rig.resources.endOne(dice),
    resize: (dice) => rig.resize(dice),
    pause: (dice) => setPaused(dice.chance(0.4)),
    abort: (dice) =>
      world.abort(dice, (signal, reason) => {
        for (const task of ledger.tasks) if (task.signal === signal) task.doom('cancelled', reason);
      }),
    cancel(dice) {
      const task = someHandle(dice);
      if (!task) return;
      const open = ['queued', 'running', 'retrying'].includes(task.handle.status);
      world.log('cancel', task.name);
      if (open) task.seal('cancelled', 'cancelled by hand');
      world.equal(task.handle.cancel('cancelled by hand'), open, 'What cancel returns');
    },
    reprioritise(dice) {
      const task = someHandle(dice);
      if (!task) return;
      task.handle.priority = task.priority = dice.pick([-1, 0, 1, 2]);
      world.log('priority of', task.name, '=', task.priority);
    },
    subtask(dice) {
      const parent = someAttempt(dice);
      if (!parent) return;
      const result = caller.call('subtask', dice, parent);
      const parks = !rig.resources && dice.chance(0.5) && ledger.attempts.has(parent);
      if (parks) park(parent, result);
    },
    park(dice) {
      const attempt = someAttempt(dice);
      if (gates.length > 0 && dice.chance(0.5)) {
        world.log('a wait ends');
        gates.splice(dice.below(gates.length), 1)[0].resolve();
      } else if (attempt) park(attempt, gates[gates.push(defer()) - 1].promise);
    },
    clear() {
      const { queued, blocked, retrying } = pool.stats();
      world.log('clear');
      ledger.clear();
      world.equal(pool.clear(), queued + blocked + retrying, 'What clear returns');
    },
    close(dice) {
      const mode = dice.pick(['drain', 'drain', 'finish', 'abort', 'signal']);
      if (mode !== 'signal') return close(mode, dice.maybe(0.3, [0, 20]));
      world.log("abort the pool's signal");
      ledger.close('abort');
      world.watch('closed', pool.closed);
      rig.abort();
    },
    idle(dice) {
      const earlier = [...ledger.tasks];
      world.log('idle');
      const view = world.watch('idle', pool.idle(world.waitOptions(dice)));
      waits.push({ view, earlier });
    },
    invalidate(dice) {
      const resource = dice.pick(rig.resources.open.filter(({ uses }) => uses > 0));
      if (resource) caller.invalidate(resource);
    },
    breaker(dice) {
      const action = dice.pick(['isolate', 'reset', 'reset']);
      world.log('breaker', action);
      rig.breaker[action]();
    },
    listen() {
      world.log(stopListening ? 'stop listening' : 'listen');
      stopListening = stopListening ? stopListening() : listen(ledger);
    },
    list() {
      const { queued, running, retrying } = pool.stats();
      world.log('list the tasks');
      world.equal(pool.tasks().length, queued + running + retrying, 'The length of tasks()');
    },
  };

  return {
    operations,
    weights: {
      run: 16,
      submit: 7,
      trySubmit: 2,
      finish: 16,
      endHook: rig.resources ? 12 : 0,
      resize: 3,
      pause: 3,
      abort: 3,
      cancel: 3,
      reprioritise: 2,
      subtask: 3,
      park: rig.resources ? 0 : 3,
      invalidate: rig.resources ? 2 : 0,
      breaker: rig.breaker ? 2 : 0,
      listen: options.listening === 'sometimes' ? 4 : 0,
    },
    check() {
      audit.run();
      const idle = ledger.tasks.length + ledger.attempts.size === 0;
      for (const { view, earlier } of waits) {
        world.check(!idle || view.state !== 'pending', 'idle() waits in an idle pool');
        const early =
          view.state === 'fulfilled' && earlier.find((task) => !task.outcome || task.attempt);
        world.check(!early, 'idle() resolved before', early?.name, 'had ended');
      }
    },
    windDown() {
      const { dice } = world;
      if (ledger.paused) return (setPaused(false), true);
      if (rig.breaker?.stats().isolated) return (rig.breaker.reset(), true);
      if (gates.length > 0) return (gates.pop().resolve(), true);
      // Attempts that were told to stop hang for ever, if the grace period is short.
      const ends = (attempt) => !attempt.stopped || options.gracePeriod === undefined;
      return work.finishOne(dice, ends) || rig.resources?.endOne(dice);
    },
    close: () => close('drain'),
    checkEnd: () => rig.checkEnd(),
  };
}
