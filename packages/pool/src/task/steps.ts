/**
 * Keeps dispatch out of half-made changes.
 *
 * User code runs in the middle of most changes, and may call the pool. So each change is a step,
 * and dispatch runs as a loop once the outermost step is over. No stack grows.
 */
export class Steps {
  private depth = 0;
  private changed = false;

  /** `dispatch` makes one move, and returns whether there may be another. */
  constructor(private readonly dispatch: () => boolean) {}

  /** Steps that every task takes pass arguments, since a new closure is slow to call. */
  run(step: () => unknown): void;
  run<A, B, C>(step: (a: A, b: B, c: C) => unknown, a: A, b: B, c?: C): void;
  run(step: (...args: unknown[]) => unknown, a?: unknown, b?: unknown, c?: unknown): void {
    this.depth++;
    try {
      step(a, b, c);
    } finally {
      this.changed = true;
      if (--this.depth === 0) this.drain();
    }
  }

  /** Call after anything that may let a job start, or the pool go idle. */
  readonly wake = (): void => {
    this.changed = true;
    if (this.depth === 0) this.drain();
  };

  private drain(): void {
    this.depth++;
    try {
      while (this.changed) {
        this.changed = false;
        if (this.dispatch()) this.changed = true;
      }
    } finally {
      this.depth--;
    }
  }
}
