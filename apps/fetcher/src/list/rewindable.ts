import type { Line } from './lines.js';

/** How many characters are kept to be read again. */
const MAX_KEPT = 1_000_000;

/** Lines whose start can be read several times, to work out how to read them. */
export class Rewindable {
  readonly #source: AsyncGenerator<Line>;
  readonly #kept: Line[] = [];
  #size = 0;

  constructor(source: AsyncGenerator<Line>) {
    this.#source = source;
  }

  /** The first lines. It takes no more than is asked for, since the list may be a pipe. */
  async *preview(after = 0): AsyncGenerator<Line> {
    for (let index = after; index < this.#kept.length || (await this.#keepNext()); index++) {
      yield this.#kept[index]!;
    }
  }

  /** Every line past so many. Call it once, and last. */
  async *read(after: number): AsyncGenerator<Line> {
    yield* this.#kept.splice(0).slice(after);
    yield* this.#source;
  }

  async #keepNext(): Promise<boolean> {
    if (this.#size >= MAX_KEPT) return false;
    const next = await this.#source.next();
    if (next.done) return false;
    this.#size += next.value.text.length + 1;
    this.#kept.push(next.value);
    return true;
  }
}
