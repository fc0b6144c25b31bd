import { admittedBefore } from './order.js';
import { checkIdentity } from './stats.js';

const count = (items, test) => items.filter(test).length;

/** Compares the pool with its ledger, whenever all is at rest. */
export class Audit {
  /** For each total in `stats()`, the least and the most that it can be. */
  #totals = { succeeded: [0, 0], failed: [0, 0], cancelled: [0, 0], rejected: [0, 0] };
  #blocked = [];
  #holders = [];
  #starts = 0;

  constructor(ledger) {
    const { world, pool, rig, options } = ledger;
    Object.assign(this, { ledger, world, pool, rig, options });
  }

  run() {
    const { ledger } = this;
    const stats = this.pool.stats();
    this.#applyTime();
    this.#checkOrder();
    for (const task of ledger.tasks) this.#judge(task);
    ledger.tasks = ledger.tasks.filter((task) => !task.outcome);
    for (const task of ledger.tasks) this.#locate(task, stats);
    this.#checkCounts(stats);
    this.#checkAdmission(stats);
    this.#checkNothingWaitsInVain(stats);
    this.#checkTickets();
    this.#holders = ledger.holders();
    this.#starts = ledger.starts.length;
  }

  #applyTime() {
    const { ledger, world } = this;
    const { now } = world;
    if (now >= ledger.abortAt) ledger.close('abort');
    for (const attempt of ledger.attempts) {
      world.check(
        attempt.stopped || now < attempt.timeoutAt,
        attempt.task.name,
        'outlives runTimeout',
      );
      if (now >= attempt.abandonAt) ledger.forget(attempt);
    }
    for (const task of ledger.tasks) {
      if (task.attempts === 0 && now >= task.startBy) task.doom('failed', 'WEIR_TIMEOUT');
      if (now >= task.retryDeadline) task.doom('failed', task.lastError);
      if (!task.accepted && now === task.acceptBy) task.allow('rejected', 'WEIR_TIMEOUT');
    }
  }

  /** Outcomes whose causes lie inside the pool. offer.ts is stricter about a full queue. */
  #allowUnseen(task) {
    const { options, rig, ledger } = this;
    const { queueSize, whenFull = 'wait', maxBlocked, whenOpen } = options;
    if (queueSize !== undefined && task.attempts === 0) {
      if (whenFull.startsWith('drop')) task.allow('failed', 'WEIR_QUEUE_FULL');
      if (!task.accepted && (whenFull !== 'wait' || maxBlocked)) {
        task.allow('rejected', 'WEIR_QUEUE_FULL');
      }
    }
    if (whenOpen === 'reject' && rig.shutAt === this.world.now) {
      task.allow('failed', 'WEIR_CIRCUIT_OPEN');
    }
    const hadWorker = this.#holders.some((attempt) => ledger.attempts.has(attempt));
    if (rig.resources && !hadWorker) {
      const { value } = task.outcome;
      if (rig.resources.fatal.includes(value) || /for a resource/.test(value?.message)) {
        task.allow('failed', value);
      }
    }
  }

  #judge(task) {
    const { world } = this;
    const { name, outcome, handle } = task;
    if (!outcome) return world.check(!task.doomed, name, 'should have settled:', task.allowed);
    this.#allowUnseen(task);
    let statuses = task.explanations();
    world.check(statuses.length > 0, name, 'gave', outcome.value, 'and not one of', task.allowed);
    world.check(!task.running, name, 'has settled, but its signal has not aborted');
    if (handle) {
      world.check(statuses.includes(handle.status), name, 'has the status', handle.status);
      statuses = [handle.status];
    } else if (task.via === 'submit' || task.via === 'trySubmit') statuses = ['rejected'];
    else if (!task.accepted) statuses.push('rejected');

    const distinct = new Set(statuses);
    for (const status of distinct) {
      if (distinct.size === 1) this.#totals[status][0]++;
      this.#totals[status][1]++;
    }
    if (this.options.listening === 'always') {
      const { events } = task;
      const fits = events.length === 2 && events[0] === 'queued' && distinct.has(events[1]);
      world.check(events.length ? fits : distinct.has('rejected'), name, 'emitted', events);
    }
  }

  #checkOrder() {
    for (const [waiting, starting, attempts] of this.ledger.overtakings.splice(0)) {
      const leftUnseen = waiting.outcome && waiting.attempts === attempts;
      this.world.check(leftUnseen, starting.name, 'overtook', waiting.name);
    }
  }

  #locate(task, stats) {
    const { world, ledger } = this;
    task.allowed = [];
    task.moving = false;
    task.accepted ||= stats.blocked === 0;
    task.inLine = task.accepted && !task.attempt && world.now >= task.readyAt;
    if (task.inLine) task.enteredBy ??= ledger.moment();
    const status = task.running ? 'running' : task.attempts > 0 ? 'retrying' : 'queued';
    if (task.handle) world.equal(task.handle.status, status, 'The status of', task.name);
  }

  #checkCounts(stats) {
    const { world, ledger, pool, rig } = this;
    const { tasks, attempts, mode } = ledger;
    const unstarted = count(tasks, (task) => task.attempts === 0);
    const running = count(tasks, (task) => task.running);
    world.equal(stats.running, running, 'running');
    world.equal(stats.stopping, attempts.size - running, 'stopping');
    world.equal(stats.queued + stats.blocked, unstarted, 'queued + blocked');
    world.equal(stats.retrying, tasks.length - unstarted - running, 'retrying');
    world.equal(
      stats.submitted + stats.blocked + stats.rejected,
      ledger.calls,
      'The count of calls',
    );
    for (const [name, [least, most]] of Object.entries(this.#totals)) {
      world.check(stats[name] >= least && stats[name] <= most, name, 'is', stats[name]);
    }
    checkIdentity(world, stats);

    const { limit } = stats;
    const least = this.options.scaling ? Math.max(1, pool.minWorkers) : rig.maxWorkers;
    world.check(limit >= least && limit <= rig.maxWorkers, 'The limit is', limit);
    const holders = ledger.holders().length;
    if (!rig.resources) {
      world.equal(stats.workers - stats.idleWorkers, holders, 'The count of busy workers');
      world.check(stats.workers <= Math.max(holders, rig.maxWorkers), 'Too many workers are kept');
    }
    if (!mode && !rig.resources?.delaying && !rig.resources?.fatal.length) {
      world.check(stats.workers >= pool.minWorkers, 'There are fewer than minWorkers');
    }

    const done = tasks.length + attempts.size === 0;
    if (!mode) world.equal(pool.state, ledger.paused ? 'paused' : 'running', 'The state');
    else if (!done || !rig.resources?.stalled.length) {
      world.equal(pool.state, done ? 'closed' : 'closing', 'The state');
    }
  }

  #checkAdmission(stats) {
    const { world, ledger, options } = this;
    const { queueSize = Infinity, maxBlocked = Infinity } = options;
    const undecided = ledger.tasks.filter((task) => !task.accepted && world.now < task.acceptBy);
    const blocked = ledger.tasks.filter((task) => task.via === 'submit' && !task.handle);
    world.check(stats.blocked <= Math.min(undecided.length, maxBlocked), 'Too many are blocked');
    world.check(stats.blocked >= blocked.length, 'A submit that is not blocked is still pending');
    world.check(stats.blocked === 0 || !ledger.mode, 'Submitters are blocked in a closing pool');
    world.check(stats.blocked === 0 || stats.queued >= queueSize, 'Submitters wait beside room');

    // One that cannot start yet may be passed by one that can, and so needs no place.
    const passable = (task) => options.maxPerKey || task.enteredAfter.time > task.calledAt;
    for (const waiting of this.#blocked.filter((task) => blocked.includes(task))) {
      for (const other of this.#blocked.filter((task) => task.handle && !passable(waiting))) {
        const passed = admittedBefore(waiting, { ...other, priority: other.firstPriority });
        world.check(!passed, other.name, 'got in before', waiting.name);
      }
    }
    this.#blocked = blocked;
  }

  #checkNothingWaitsInVain(stats) {
    const { world, ledger, rig } = this;
    const holders = ledger.holders();
    const fits = (task) => holders.length < stats.limit && ledger.keyHasRoom(task.key, holders);
    for (const attempt of ledger.attempts) {
      const { task, parks, waits, stopped } = attempt;
      const resumable = parks > 0 && (waits === 0 || stopped);
      world.check(!resumable || !fits(task), task.name, 'stays parked beside a free worker');
      const passed = resumable && attempt.wasResumable && ledger.starts.length > this.#starts;
      world.check(
        !passed || task.key !== undefined,
        task.name,
        'did not resume ahead of the queue',
      );
      attempt.wasResumable = resumable;
    }
    const ready = ledger.tasks.filter((task) => !task.attempt && world.now >= task.readyAt);
    const startable = ledger.paused ? undefined : ready.find(fits);
    world.check(!startable || rig.delaying, startable?.name, 'waits, but could start');
    world.check(startable || !rig.limiter?.waiting, 'The pool waits at the rate limit for nobody');
  }

  #checkTickets() {
    const { world, rig } = this;
    for (const { verdict, attempt } of rig.tickets) {
      const expected = attempt ? (attempt.verdicts ?? [undefined]) : ['ignore'];
      world.check(
        expected.includes(verdict),
        'The breaker heard',
        verdict,
        'of',
        attempt?.task.name,
      );
    }
  }
}
