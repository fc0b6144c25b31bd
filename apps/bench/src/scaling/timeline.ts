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

  /** Moves to the next action and runs it. */
  step(): void {
    const next = this.#events.pop();
    if (!next) throw new Error('The simulation is stuck: nothing more is due to happen.');
    this.now = next.at;
    next.action();
  }
}
