const enum Cell {
  /** How many requests the thread has begun, modulo 2^32. */
  Begun,
  /** 1 once the reader of the current stream has left. */
  ReaderLeft,
  Count,
}

/** What one thread shares with the pool. It needs no message, and is readable after a crash. */
export class Flags {
  readonly memory: SharedArrayBuffer;
  readonly #cells: Int32Array;

  constructor(memory = new SharedArrayBuffer(Cell.Count * Int32Array.BYTES_PER_ELEMENT)) {
    this.memory = memory;
    this.#cells = new Int32Array(memory);
  }

  get readerLeft(): boolean {
    return Atomics.load(this.#cells, Cell.ReaderLeft) === 1;
  }

  set readerLeft(left: boolean) {
    Atomics.store(this.#cells, Cell.ReaderLeft, left ? 1 : 0);
  }

  countBegun(): void {
    Atomics.add(this.#cells, Cell.Begun, 1);
  }

  hasBegunMoreThan(requests: number): boolean {
    return Atomics.load(this.#cells, Cell.Begun) !== (requests | 0);
  }
}
