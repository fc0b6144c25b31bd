const MIN_SLOTS = 16;
/** An empty ring keeps up to this many slots, so that a steady flow never reallocates. */
const MAX_IDLE_SLOTS = 1024;

/** A first-in, first-out buffer that grows as needed. Its length is always a power of two. */
export class Ring<T> {
  size = 0;
  #slots = new Array<T | undefined>(MIN_SLOTS);
  #head = 0;

  push(item: T): void {
    if (this.size === this.#slots.length) this.#resize(this.size * 2);
    this.#slots[(this.#head + this.size++) & (this.#slots.length - 1)] = item;
  }

  /** The ring must not be empty. */
  first(): T {
    return this.#slots[this.#head] as T;
  }

  /** The ring must not be empty. */
  shift(): T {
    const slots = this.#slots;
    const item = slots[this.#head] as T;
    slots[this.#head] = undefined;
    this.#head = (this.#head + 1) & (slots.length - 1);
    if (--this.size === 0 && slots.length > MAX_IDLE_SLOTS) this.#resize(MIN_SLOTS);
    return item;
  }

  #resize(length: number): void {
    const old = this.#slots;
    this.#slots = new Array<T | undefined>(length);
    for (let i = 0; i < this.size; i++) this.#slots[i] = old[(this.#head + i) & (old.length - 1)];
    this.#head = 0;
  }
}
