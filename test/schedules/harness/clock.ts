import { resetClock } from '@weir/core';

const { queueMicrotask, setImmediate } = globalThis;

/** Runs every pending promise callback. */
export const flush = () =>
  new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));

/** A turn of the real event loop, in which Node reports unhandled rejections. */
export const realTurn = () => new Promise((resolve) => setImmediate(resolve));

class Timer {
  holdsProcess = true;

  constructor(due, callback) {
    this.due = due;
    this.callback = callback;
  }

  ref() {
    this.holdsProcess = true;
  }

  unref() {
    this.holdsProcess = false;
  }
}

/** Stands in for time and chance. It is many times cheaper than general-purpose fake timers. */
export class Clock {
  now = 0;
  /** Soonest first. An immediate is a timer that is due now. */
  timers = [];

  get nextDue() {
    return this.timers[0]?.due ?? Infinity;
  }

  /** Whether Node would stay alive for a timer. */
  get holdsProcess() {
    return this.timers.some((timer) => timer.holdsProcess);
  }

  fireNext(before) {
    const { due, callback } = this.timers.shift();
    this.now = due;
    before();
    callback();
  }

  /** Replaces the globals, and returns the function that restores them. */
  install(dice, onUncaught) {
    const guarded = (callback) => () => {
      try {
        callback();
      } catch (error) {
        onUncaught(error);
      }
    };
    const set = (callback, delay = 0) => {
      if (!(delay < 2 ** 31)) onUncaught(new RangeError(`A timer was set for ${delay} ms`));
      const timer = new Timer(this.now + delay, guarded(callback));
      this.timers.splice(this.timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
      return timer;
    };
    const clear = (timer) => {
      if (this.timers.includes(timer)) this.timers.splice(this.timers.indexOf(timer), 1);
    };
    const restores = [
      replace(globalThis, {
        setTimeout: set,
        clearTimeout: clear,
        setImmediate: set,
        clearImmediate: clear,
        queueMicrotask: (callback) => queueMicrotask(guarded(callback)),
      }),
      replace(performance, { now: () => this.now }),
      replace(Math, { random: () => dice.next() }),
    ];
    resetClock();
    return () => restores.forEach((restore) => restore());
  }
}

/** Sets some properties, and returns the function that restores them. */
export function replace(target, properties) {
  const originals = Object.keys(properties).map((name) => [name, target[name]]);
  Object.assign(target, properties);
  return () => originals.forEach(([name, original]) => (target[name] = original));
}
