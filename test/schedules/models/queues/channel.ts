/** The model of one `BoundedQueue`. A taker's `accept(channel)` takes what it came for. */
export class Channel {
  buffer = [];
  putters = [];
  takers = [];
  dropped = [];
  /** What takers get once it is closed and empty. */
  ending = undefined;

  constructor(calls, capacity, whenFull = 'wait') {
    Object.assign(this, { calls, capacity, whenFull });
  }

  get hasItem() {
    this.putters = this.putters.filter((put) => !put.expected);
    return this.buffer.length + this.putters.length > 0;
  }

  get canTake() {
    return this.hasItem && this.#head === undefined;
  }

  get exhausted() {
    return this.ending !== undefined && this.buffer.length === 0;
  }

  get #head() {
    this.takers = this.takers.filter((taker) => !taker.expected);
    return this.takers[0];
  }

  /** Whether the item was kept, or `undefined` if the queue is full and drops nothing. */
  offer(item) {
    if (this.buffer.length < this.capacity || this.#head) {
      this.buffer.push(item);
      this.serve();
      return true;
    }
    if (!this.whenFull.startsWith('drop')) return undefined;
    this.buffer.push(item);
    this.dropped.push(this.whenFull === 'drop-oldest' ? this.buffer.shift() : this.buffer.pop());
    return this.whenFull === 'drop-oldest';
  }

  put(call) {
    if (this.ending !== undefined) this.calls.reject(call, 'WEIR_CLOSED');
    if (call.expected) return;
    if (this.offer(call.item) !== undefined) this.calls.resolve(call);
    else if (this.whenFull === 'reject') this.calls.reject(call, 'WEIR_QUEUE_FULL');
    else this.putters.push(call);
  }

  shift(max = 1) {
    const items = [];
    while (items.length < max && this.hasItem) {
      const put = this.putters.shift();
      if (put) this.calls.resolve(put);
      if (put) this.buffer.push(put.item);
      items.push(this.buffer.shift());
    }
    return items;
  }

  serve() {
    for (let head = this.#head; head && this.hasItem; head = this.#head) {
      const { now } = this.calls.world;
      head.lingersUntil ??= now + (head.linger ?? 0);
      const complete = this.buffer.length >= Math.min(head.max, this.capacity);
      if (now < head.lingersUntil && !complete && this.ending === undefined) return;
      head.accept(this);
    }
    if (this.exhausted) for (const taker of this.takers) if (!taker.expected) taker.onEnd(this);
  }

  close(reason) {
    this.ending ??= reason ?? 'WEIR_CLOSED';
    for (const put of this.putters) this.calls.reject(put, 'WEIR_CLOSED');
    this.serve();
  }
}
