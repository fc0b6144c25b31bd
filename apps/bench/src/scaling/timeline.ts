import { PriorityQueue } from '@weir/priority-queue';

/** Virtual time: actions run in the order of their times, and nothing really waits. */
export class Timeline {
  readonly #events = new PriorityQueue<{ at: number; action: () => void }>({
    agingInterval: Infinity,
  });
  now = 0;

  after(delay: number, action: () => void): void {
    const at = this.now + delay;
    this.#events.push({ at, action }, -at);
  }

  advance(duration: number): void {
    const end = this.now + duration;
    for (let next; (next = this.#events.peek()) && next.at <= end;) {
      this.#events.pop();
      this.now = next.at;
      next.action();
    }
    this.now = end;
  }
}
