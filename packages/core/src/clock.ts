import { fakeClockReader } from './fake-timers.js';

interface Source {
  readonly read: () => number;
  /** Added to each reading. It stays 0 in a program that never fakes time. */
  offset: number;
}

const real: Source = { read: () => performance.now(), offset: 0 };

// Fields, because V8 allocates for each fraction that is stored in a module's variable.
const clock = { source: real, chosenFor: undefined as unknown, latest: 0 };

/**
 * Milliseconds on the clock that timers run on. It never steps back, even when a test swaps or
 * resets that clock, so a time kept by an object that outlives the test still makes sense.
 */
export function now(): number {
  if (clock.chosenFor !== setTimeout) chooseSource();
  const { source } = clock;
  let time = source.read() + source.offset;
  if (time < clock.latest) {
    // Whole milliseconds, so that sums on a fake clock stay exact.
    const step = Math.ceil(clock.latest - time);
    source.offset += step;
    time += step;
  }
  return (clock.latest = time);
}

/**
 * Forgets the earlier clocks, so that a simulation sees the same times whatever ran before it.
 * Only for a harness that uses no object made before this call.
 */
export function resetClock(): void {
  clock.chosenFor = undefined;
  clock.latest = real.offset = 0;
}

function chooseSource(): void {
  const read = fakeClockReader();
  clock.chosenFor = setTimeout;
  // A fake clock starts at 0, so whatever it reads has passed since the last one was read.
  clock.source = read === undefined ? real : { read, offset: Math.ceil(clock.latest) };
}
