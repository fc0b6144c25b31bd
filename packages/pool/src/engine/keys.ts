import type { PriorityQueueOptions } from '@weir/priority-queue';
import { KeyedLine } from './keyed-line.js';
import type { Line } from './line.js';

/** Counts the attempts that hold each key, for the lines that must skip a key at its limit. */
export class Keys {
  readonly #maxPerKey: number;
  readonly #held = new Map<unknown, number>();
  readonly #lines: KeyedLine[] = [];

  constructor(maxPerKey: number) {
    this.#maxPerKey = maxPerKey;
  }

  line(order: PriorityQueueOptions, fair: boolean): Line {
    const line = new KeyedLine(order, fair, (key) =>
      key === undefined ? Infinity : this.#maxPerKey - (this.#held.get(key) ?? 0),
    );
    this.#lines.push(line);
    return line;
  }

  count(key: unknown, change: 1 | -1): void {
    if (key === undefined) return;
    const held = (this.#held.get(key) ?? 0) + change;
    if (held === 0) this.#held.delete(key);
    else this.#held.set(key, held);
    for (const line of this.#lines) line.refresh(key);
  }
}
