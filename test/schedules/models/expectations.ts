import { kindOf } from '../harness/world.js';

/** Calls whose outcome a model knows exactly, and the ways in which they may give up waiting. */
export class Expectations {
  open = [];

  /** `onLeave(call)` is told of each call that aborts or times out. */
  constructor(world, onLeave) {
    this.world = world;
    this.onLeave = onLeave;
  }

  /** A call that is about to be made. Its `expected` is set if it must fail at once. */
  add(name, { signal, timeout = Infinity } = {}, details = {}) {
    const call = { name, signal, due: this.world.now + timeout, expected: undefined, ...details };
    this.open.push(call);
    if (signal?.aborted) this.reject(call, signal.reason);
    return call;
  }

  follow(call, promise, onSettle) {
    call.view = this.world.watch(call.name, promise, onSettle);
  }

  /** With no `value`, any will do. */
  resolve(call, ...value) {
    call.expected ??= ['fulfilled', ...value];
  }

  reject(call, kind) {
    call.expected ??= ['rejected', kind];
  }

  abort(dice) {
    this.world.abort(dice, (signal, reason) => {
      const leaving = this.open.filter((call) => !call.expected && call.signal === signal);
      for (const call of leaving) this.reject(call, reason);
      for (const call of leaving) this.onLeave(call);
    });
  }

  /** Times out the calls that are due. */
  expire() {
    for (const call of this.open) {
      if (call.expected || call.due > this.world.now) continue;
      if (!call.onTimeout?.()) this.reject(call, 'WEIR_TIMEOUT');
      this.onLeave(call);
    }
  }

  check() {
    const { world } = this;
    for (const { name, view, unseen, expected = ['pending'] } of this.open) {
      if (unseen) continue;
      world.equal(view.state, expected[0], name);
      if (expected.length < 2) continue;
      const same = JSON.stringify(kindOf(view.value)) === JSON.stringify(expected[1]);
      world.check(same, name, 'gave', view.value, 'and not', expected[1]);
    }
    this.open = this.open.filter((call) => !call.expected);
  }
}

/** Durations so varied that no two deadlines coincide. Half are too long for one `setTimeout`. */
export const anyDuration = (dice) => 1 + dice.below(2 ** 32);

export const anyWait = (world, dice) =>
  world.waitOptions(dice, [0, anyDuration(dice), anyDuration(dice)]);
