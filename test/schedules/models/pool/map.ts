import { defer } from '@weir/core';
import { forEach, map, mapSettled, mapStream } from '@weir/pool';
import { HOST_HOOKS } from './host.js';
import { Members, MEMBER_OPTIONS } from './members.js';

export const maps = {
  share: 4,
  options: {
    ...MEMBER_OPTIONS,
    call: ['forEach', 'mapSettled', 'mapStream', 'mapStream', 'mapStream', 'mapStream'],
    source: ['async', 'async', 'async', 'async', 'throwing'],
    length: [0, 3, 12],
    ordered: [false, false],
    buffer: [0, 1],
    each: [true, true, true],
  },
  density: 0.6,
  hooks: [...HOST_HOOKS, 'next', 'return', 'onProgress', 'each'],
  start(world, options) {
    const { call = 'map', source: manner, length = 6, ordered = true, buffer } = options;
    if (call === 'mapSettled') options.whenFailed = 'continue';
    const members = new Members(world, options);
    const { host } = members;
    const source = new Source(world, manner, length);
    const dice = world.dice.fork();
    /** The key that `each` gave, by the signal of each attempt. */
    const keys = new Map();
    const each = (item, index) => {
      world.equal(index, item, 'The index given to each');
      world.hook('each');
      return { key: item % 2, priority: item % 3 };
    };
    const fn = (item, context) => {
      world.equal(context.index, item, 'The index');
      const ofKey = [...members.executing].filter((it) => keys.get(it) === item % 2 && !it.aborted);
      if (options.each && members.shared) {
        world.check(ofKey.length < (options.maxPerKey ?? Infinity), 'An item passes maxPerKey');
        keys.set(context.signal, item % 2);
      }
      return members.run(item, context, dice, call);
    };
    const settings = { ...members.settings, onProgress: () => world.listener('onProgress') };
    if (options.each) settings.each = each;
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

    const proceedInStore = () => members.stores.submit(call, proceed);

    return {
      operations: {
        proceed: proceedInStore,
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
        members.check();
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
      windDown: () => host.windDown() || source.supply() || proceedInStore(),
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
