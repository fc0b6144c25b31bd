import { hedge, retry as realRetry, withFallback, withTimeout } from '@weir/retry';
import { anyDuration, Expectations } from './expectations.js';
import { Work } from './work.js';

const TIMEOUT = 'WEIR_TIMEOUT';

/** Each way of calling: its settings in the model's terms, and the real call. */
const STYLES = {
  retry(dice, fn, signal, onRetry) {
    const duration = (odds) => dice.maybe(odds, [anyDuration(dice)]);
    const options = {
      retries: dice.below(4),
      backoff: dice.pick([0, anyDuration(dice) >>> 2]),
      runTimeout: duration(0.4),
      deadline: duration(0.3),
    };
    return [options, () => realRetry(fn, { ...options, signal, onRetry })];
  },
  withTimeout(dice, fn, signal) {
    const runTimeout = anyDuration(dice);
    return [{ retries: 0, runTimeout }, () => withTimeout(fn, runTimeout, { signal })];
  },
  withFallback(dice, fn, signal) {
    const runTimeout = anyDuration(dice);
    const call = () => withFallback(fn, () => 'fallback', { signal, runTimeout });
    return [{ retries: 0, runTimeout, fallback: 'fallback' }, call];
  },
  hedge(dice, fn, signal) {
    const options = { delay: anyDuration(dice), attempts: 1 + dice.below(3) };
    return [options, () => hedge(fn, { ...options, signal })];
  },
};

/** Steps wait for all to rest, since a result takes an unspecified few microtasks to be acted on. */
export const retry = {
  share: 3,
  options: { style: ['withTimeout', 'withFallback', 'hedge', 'hedge'] },
  density: 1,
  restsAlways: true,
  duration: (dice) => anyDuration(dice) >>> 1,
  start(world, { style = 'retry' }) {
    const calls = new Expectations(world, () => {});
    const work = new Work(world);
    const attempts = [];

    function fail(call, error, final) {
      const { retries, backoff, deadlineAt, fallback, delay } = call;
      const hopeless = final || error?.retryable === false;
      if (delay !== undefined) {
        call.stopped ||= hopeless;
        call.nextAt = !call.stopped && call.begun < call.attempts ? world.now : Infinity;
        const running = attempts.some((other) => other.call === call && !other.over);
        if (call.nextAt === Infinity && !running) calls.reject(call, error);
      } else if (fallback) calls.resolve(call, fallback);
      else if (hopeless || call.begun > retries || world.now + backoff >= deadlineAt) {
        calls.reject(call, error);
      } else call.nextAt = world.now + backoff;
    }

    function begin(call, { attempt: number, signal }, dice) {
      world.log(call.name, 'begins attempt', number);
      world.check(!call.expected, call.name, 'makes an attempt after its end');
      world.equal(world.now, call.nextAt, 'The time of the attempt of', call.name);
      world.equal(number, ++call.begun, 'The attempt of', call.name);
      const hedges = call.delay !== undefined && call.begun < call.attempts;
      call.nextAt = hedges ? world.now + call.delay : Infinity;
      const due = Math.min(world.now + (call.runTimeout ?? Infinity), call.deadlineAt);
      const attempt = { call, signal, due, over: false };
      attempts.push(attempt);
      return work.begin(call.name, dice, signal, (succeeded, value) => {
        if (attempt.over || call.expected) return;
        attempt.over = attempt.ended = true;
        attempt.won = succeeded;
        if (succeeded) calls.resolve(call, value);
        else fail(call, value);
      });
    }

    return {
      operations: {
        call(dice) {
          const signal = dice.chance(0.4) ? world.signal(dice) : undefined;
          const fn = (context) => begin(call, context, dice);
          const [settings, invoke] = STYLES[style](dice, fn, signal, () =>
            world.listener('onRetry'),
          );
          const deadlineAt = world.now + (settings.deadline ?? Infinity);
          const call = calls.add(
            world.name('c'),
            { signal },
            { ...settings, deadlineAt, begun: 0, nextAt: world.now },
          );
          world.log(call.name, settings, signal ?? '');
          calls.follow(call, invoke());
        },
        finish: (dice) => work.finishOne(dice),
        abort: (dice) => calls.abort(dice),
      },
      weights: { call: 4, finish: 5 },
      onTimer() {
        for (const attempt of attempts) {
          if (attempt.over || attempt.call.expected || world.now < attempt.due) continue;
          attempt.over = true;
          fail(attempt.call, TIMEOUT, attempt.due === attempt.call.deadlineAt);
        }
      },
      check() {
        calls.check();
        for (const { name, nextAt } of calls.open) world.check(world.now < nextAt, name, 'is late');
        for (const { call, signal, over, ended, won } of attempts) {
          const cutShort = !ended && (over || call.expected !== undefined);
          if (won || !ended)
            world.equal(signal.aborted, cutShort, 'The abort of an attempt of', call.name);
        }
      },
      windDown: () => work.finishOne(world.dice),
    };
  },
};
