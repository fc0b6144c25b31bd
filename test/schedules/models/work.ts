import { defer } from '@weir/core';

const MANNERS = ['hold', 'hold', 'hold', 'heed', 'heed', 'return', 'resolve', 'throw'];

/** The bodies of tasks. Some end at once, some when a step says so, and some heed their signal too. */
export class Work {
  held = [];

  constructor(world) {
    this.world = world;
  }

  /**
   * Returns or throws what the task's function should. `onEnd(succeeded, value)` is called just
   * before the library can hear of the end, which for a throw is a microtask later unless `throwsAtOnce`.
   */
  begin(name, dice, signal, onEnd, subject, throwsAtOnce) {
    const { world } = this;
    const manner = world.ending ? 'return' : dice.pick(MANNERS);
    const value = `${name} result`;
    const error = dice.pick([`${name} error`, `${name} error`, undefined, { retryable: false }]);
    const end = (succeeded, outcome) => {
      world.log(name, succeeded ? 'returns' : 'throws', outcome);
      onEnd(succeeded, outcome);
    };
    world.hook('task');
    if (manner === 'throw' && throwsAtOnce) throw (end(false, error), error);
    if (manner === 'return' || manner === 'throw') {
      queueMicrotask(() => end(manner === 'return', manner === 'return' ? value : error));
      if (manner === 'return') return value;
      throw error;
    }
    const { promise, resolve, reject } = defer();
    const entry = { subject, finish: (ok) => (drop(), ok ? resolve(value) : reject(error)) };
    const drop = () => (this.held = this.held.filter((other) => other !== entry));
    promise.then(
      (outcome) => end(true, outcome),
      (outcome) => end(false, outcome),
    );
    this.held.push(entry);
    if (manner === 'resolve') entry.finish(true);
    if (manner === 'heed' && signal) {
      if (signal.aborted) entry.finish(false);
      else signal.addEventListener('abort', () => entry.finish(false));
    }
    return promise;
  }

  /** Ends one of those that are held, and says whether there was one. */
  finishOne(dice, among = () => true, successRate = 0.65) {
    const entry = dice.pick(this.held.filter(({ subject }) => among(subject)));
    entry?.finish(dice.chance(successRate));
    return entry !== undefined;
  }
}
