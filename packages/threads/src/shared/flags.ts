const enum Cell {
  /** How many requests the thread has begun, modulo 2^32. */
  Begun,
  /** A `Claiming`. */
  Claiming,
  /** 1 once the reader of the current stream has left. */
  ReaderLeft,
  Count,
}

const enum Claiming {
  Forbidden,
  /** Allowed, but the thread found the board empty, and needs a `'wake'`. */
  Asleep,
  Awake,
}

/** What one thread shares with the pool. It needs no message, and is readable after a crash. */
export class Flags {
  readonly memory: SharedArrayBuffer;
  readonly #cells: Int32Array;

  constructor(memory = new SharedArrayBuffer(4 * Cell.Count)) {
    this.memory = memory;
    this.#cells = new Int32Array(memory);
  }

  /** Whether the thread may claim calls from the board, and is looking for them. */
  get isClaiming(): boolean {
    return (Atomics.load(this.#cells, Cell.Claiming) as Claiming) === Claiming.Awake;
  }

  get readerLeft(): boolean {
    return Atomics.load(this.#cells, Cell.ReaderLeft) === 1;
  }

  set readerLeft(left: boolean) {
    Atomics.store(this.#cells, Cell.ReaderLeft, left ? 1 : 0);
  }

  // The pool's side.

  /** Returns whether the thread needs a `'wake'`. */
  allowClaims(): boolean {
    const before = Atomics.exchange(this.#cells, Cell.Claiming, Claiming.Awake) as Claiming;
    return before !== Claiming.Awake;
  }

  forbidClaims(): void {
    Atomics.store(this.#cells, Cell.Claiming, Claiming.Forbidden);
  }

  hasBegunMoreThan(requests: number): boolean {
    return Atomics.load(this.#cells, Cell.Begun) !== (requests | 0);
  }

  // The thread's side. Neither sleeping nor waking can undo `forbidClaims`.

  countBegun(): void {
    Atomics.add(this.#cells, Cell.Begun, 1);
  }

  sleep(): void {
    Atomics.compareExchange(this.#cells, Cell.Claiming, Claiming.Awake, Claiming.Asleep);
  }

  wake(): void {
    Atomics.compareExchange(this.#cells, Cell.Claiming, Claiming.Asleep, Claiming.Awake);
  }
}
