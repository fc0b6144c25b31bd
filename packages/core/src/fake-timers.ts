// What Weir knows of test runners' fake timers. Both kinds are recognised by a mark of their own,
// never by how they behave, so that no real timer can be taken for a fake.
import { noop } from './promises.js';

/** `setTimeout` fires at once when given more than this. */
export const MAX_TIMER_DELAY = 2 ** 31 - 1;

/** The clock that Sinon's fake timers, which Jest and vitest use, put on their `setTimeout`. */
interface SinonClock {
  readonly performance?: { now(): number };
  /** Replaced when a test clears all timers. */
  readonly timers?: object;
}

function sinonClock(): SinonClock | undefined {
  return (setTimeout as { clock?: SinonClock }).clock;
}

let lastSeen: unknown;
let lastWasNodeMock = false;

/** Whether `setTimeout` is the mock of `node:test`. Remembered, as a function's name is slow to read. */
export function hasNodeMock(): boolean {
  if (lastSeen !== setTimeout) {
    lastSeen = setTimeout;
    lastWasNodeMock = setTimeout.name === 'bound #createTimer';
  }
  return lastWasNodeMock;
}

/** A value that changes when fake timers are installed, removed or cleared. */
export function timerQueue(): object {
  return sinonClock()?.timers ?? setTimeout;
}

/** Reads the clock that the fake timers run on, which `performance.now()` may not follow. */
export function fakeClockReader(): (() => number) | undefined {
  const fake = sinonClock()?.performance;
  if (fake !== undefined) return () => fake.now();
  return hasNodeMock() ? readNodeMock : undefined;
}

/** This mock shows its time only as the due time of a timer. */
function readNodeMock(): number {
  const timer = setTimeout(noop, MAX_TIMER_DELAY);
  clearTimeout(timer);
  const { runAt } = timer as { runAt?: number };
  return runAt === undefined ? performance.now() : runAt - MAX_TIMER_DELAY;
}
