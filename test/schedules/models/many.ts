import { defer } from '@weir/core';
import { forEach, map, mapSettled, mapStream, TaskGroup } from '@weir/pool';
import { kindOf } from '../harness/world.js';
import { Host, HOST_HOOKS, HOST_OPTIONS } from './pool/host.js';

const OPTIONS = {
  ...HOST_OPTIONS,
  ownPool: [true, true, true],
  concurrency: [1, 2, 3],
  whenFailed: ['continue', 'continue', 'continue'],
};

/** What maps and groups both promise about their members. */
class Members {
  results = new Map();
  errors = [];
  executing = new Set();
  /** Nothing more may start. */
  stopped = false;

  constructor(world, options) {
    const host = (this.host = new Host(world, options));
    Object.assign(this, { world, options, signal: world.signal(world.dice) });
    const { concurrency, whenFailed, ownPool } = options;
    this.shared = !ownPool;
    this.settings = {
      concurrency,
      whenFailed,
      signal: this.signal,
      pool: ownPool ? undefined : host.pool,
    };
  }

  /** Whether a member can fail or be cancelled with no error of its own. */
  get exposed() {
    return this.shared && this.host.mayInterfere;
  }

  run(index, context, dice) {
    const { world, options, host } = this;
    const name = `item ${index}`;
    const { signal } = context;
    const live = [...this.executing].filter((other) => !other.aborted);
    world.check(!this.stopped && !this.signal.aborted, name, 'starts after the stop');
    world.check(!this.results.has(index), name, 'runs again after it succeeded');
    world.check(live.length < (options.concurrency ?? 16), name, 'starts beyond the concurrency');
    this.executing.add(signal);
    const onEnd = (succeeded, value) => {
      this.executing.delete(signal);
      if (signal.aborted) return;
      if (succeeded) this.results.set(index, value);
      else this.errors.push(value);
      const retries = this.shared && options.retries;
      if (!succeeded && !retries && options.whenFailed !== 'continue') this.failing = true;
    };
    return this.shared
      ? host.execute(name, context, dice, onEnd)
      : host.work.begin(name, dice, signal, onEnd);
  }

  checkStopped() {
    this.stopped ||= this.failing || this.signal.aborted;
    // The mode in which a pool closes decides the fate of the members that it has.
    if (!this.stopped || (this.shared && this.host.closing)) return;
    this.world.check(
      [...this.executing].every(({ aborted }) => aborted),
      'A member was not aborted',
    );
  }

  /** Checks the end of the whole: a rejection has a cause, and nothing is still executing. */
  checkOutcome({ state, value }, otherCauses) {
    const { world } = this;
    const abandons = this.shared && this.options.gracePeriod !== undefined;
    const lingering = [...this.executing].some(
      ({ aborted }) => !aborted || (!abandons && world.now < 30_000),
    );
    world.check(!lingering, 'It settled beside a member that is executing');
    if (state === 'fulfilled') return;
    const explained = (error) =>
      [...this.errors, ...otherCauses, this.signal.reason ?? NaN].includes(error) ||
      (this.exposed && (/^WEIR_/.test(kindOf(error)) || error?.retryable === false));
    const errors = value instanceof AggregateError ? value.errors : [value];
    world.check(errors.every(explained), 'It was rejected for no reason, with', value);
  }
}

export const maps = {
  share: 4,
  options: {
    ...OPTIONS,
    call: ['forEach', 'mapSettled', 'mapStream', 'mapStream', 'mapStream', 'mapStream'],
    source: ['async', 'async', 'async', 'async', 'throwing'],
    length: [0, 3, 12],
    ordered: [false, false],
    buffer: [0, 1],
  },
  density: 0.6,
  hooks: [...HOST_HOOKS, 'next', 'return', 'onProgress'],
  start(world, options) {
    const { call = 'map', source: manner, length = 6, ordered = true, buffer } = options;
    if (call === 'mapSettled') options.whenFailed = 'continue';
    const members = new Members(world, options);
    const { host } = members;
    const source = new Source(world, manner, length);
    const dice = world.dice.fork();
    const fn = (item, context) => {
      world.equal(context.index, item, 'The index');
      return members.run(item, context, dice);
    };
    const settings = { ...members.settings, onProgress: () => world.listener('onProgress') };
    const expected = () => Array.from({ length }, (_, index) => members.results.get(index));
    const yielded = [];
    let [stream, view, read, left] = [];

    function onEnd(outcome) {
      const { state, value } = outcome;
      members.checkOutcome(outcome, ['The source broke']);
      members.stopped = true;
      world.check(source.over || source.pulled === 0, 'The source was left open');
      if (state === 'rejected' || left) return;
      world.equal(source.pulled, length, 'The count of items pulled');
      world.check(call === 'mapSettled' || members.results.size === length, 'An item was skipped');
      const results = {
        map: value,
        mapSettled: value?.map?.((one) => one.value),
        mapStream: yielded,
      }[call];
      const sort = (all) => (ordered || !stream ? all : all.toSorted()).join();
      if (results) world.equal(sort(results), sort(expected()), 'The results');
    }

    /** Begins the map, or reads from its stream. Says whether it did. */
    function proceed() {
      if (view || read?.state === 'pending') return false;
      world.log(stream ? 'read' : call);
      if (call !== 'mapStream') {
        view = {};
        view = world.watch(
          call,
          { map, forEach, mapSettled }[call](source.items, fn, settings),
          onEnd,
        );
        return true;
      }
      stream ??= mapStream(source.items, fn, { ...settings, ordered, buffer })[
        Symbol.asyncIterator
      ]();
      read = { state: 'pending' };
      read = world.watch('read', stream.next(), (outcome) => {
        if (outcome.state === 'fulfilled' && !outcome.value.done) {
          world.check(!yielded.includes(outcome.value.value), 'A result is yielded twice');
          yielded.push(outcome.value.value);
        } else if (!view) onEnd((view = outcome));
      });
      return true;
    }

    return {
      operations: {
        proceed,
        supply: () => source.supply(),
        leave() {
          if (!stream || view) return;
          world.log('leave');
          left = members.stopped = view = true;
          world.watch('return', stream.return(), onEnd);
        },
        ...host.operations,
      },
      weights: { ...host.weights, proceed: 14, supply: manner === 'async' ? 14 : 0 },
      check() {
        host.check();
        members.checkStopped();
        const unread = members.results.size - yielded.length;
        const concurrency = options.concurrency ?? (members.shared ? 4 : 16);
        const ended = members.results.size + members.errors.length;
        if (!members.exposed)
          world.check(source.pulled <= ended + concurrency, 'It pulled too far ahead');
        if (stream)
          world.check(unread <= (buffer ?? concurrency) + concurrency, 'It ran too far ahead');
        const running = view?.state === 'pending' && !members.stopped && !source.over;
        if (running && !members.shared && !source.waiting) {
          world.equal(
            members.executing.size,
            concurrency,
            'With items to spare, the count running',
          );
        }
      },
      windDown: () => host.windDown() || source.supply() || proceed(),
      close: () => host.close(),
      checkEnd: () => host.checkEnd(),
    };
  },
};

class Source {
  pulled = 0;
  over = false;
  waiting = undefined;

  constructor(world, manner, length) {
    const produce = () => {
      if (manner === 'throwing' && this.pulled === 2)
        throw ((this.over = true), 'The source broke');
      const done = this.pulled === length;
      this.over ||= done;
      return done ? { done } : { done, value: this.pulled++ };
    };
    const iterator = {
      next: () => {
        world.check(!this.over && !this.waiting, 'The source is pulled when it is busy or over');
        world.hook('next');
        if (manner !== 'async') return produce();
        return (this.waiting = defer()).promise.then(produce);
      },
      return: () => {
        world.check(!this.closed, 'The source is closed twice');
        this.over = this.closed = true;
        world.hook('return');
        return { done: true };
      },
    };
    this.items = { [manner === 'async' ? Symbol.asyncIterator : Symbol.iterator]: () => iterator };
  }

  supply() {
    const { waiting } = this;
    this.waiting = undefined;
    waiting?.resolve();
    return waiting !== undefined;
  }
}

export const taskGroup = {
  share: 3,
  options: OPTIONS,
  density: 0.5,
  hooks: HOST_HOOKS,
  start(world, options) {
    const members = new Members(world, options);
    const { host } = members;
    const group = new TaskGroup(members.settings);
    const causes = [];
    let spawned = 0;
    let waitedFor = -1;

    function wait() {
      const count = (waitedFor = spawned);
      const doomed = members.stopped;
      world.log('wait');
      world.watch('wait', group.wait(), (outcome) => {
        // One that was spawned since the group fell idle may be running by now.
        if (count === spawned) members.checkOutcome(outcome, causes);
        if (outcome.state === 'rejected') return;
        world.check(!doomed && outcome.value.length >= count, 'wait resolved too soon');
        outcome.value.forEach((value, index) => {
          world.check(members.results.has(index), 'wait resolved without result', index);
          world.equal(value, members.results.get(index), 'Result', index);
        });
      });
      return true;
    }

    return {
      operations: {
        spawn(dice) {
          const index = spawned++;
          const signal = dice.chance(0.15) ? world.signal(dice) : undefined;
          const taskOptions = {
            signal,
            priority: dice.maybe(0.3, [1]),
            delay: dice.maybe(0.1, [10]),
          };
          if (signal) causes.push(`${signal.name} aborted`);
          world.log('spawn', index, taskOptions);
          const started = group.spawn((context) => members.run(index, context, dice), taskOptions);
          world.watch(`spawn ${index}`, started, ({ state }) =>
            world.equal(state, 'fulfilled', 'spawn'),
          );
        },
        wait,
        cancel() {
          world.log('cancel the group');
          members.stopped = true;
          causes.push('The group was cancelled');
          group.cancel('The group was cancelled');
        },
        ...host.operations,
      },
      weights: { ...host.weights, spawn: 16, wait: 2 },
      check() {
        host.check();
        members.checkStopped();
        if (members.failing)
          world.check(group.signal.aborted, "The group's signal has not aborted");
      },
      windDown: () => host.windDown() || (waitedFor < spawned && wait()),
      close: () => host.close(),
      checkEnd: () => host.checkEnd(),
    };
  },
};
