import { checkChoice, checkFunction } from './checks.js';
import { reportUncaught } from './uncaught.js';

type Name<Events> = keyof Events & string;

/** Typed events, each with one payload. `Events` maps a name to its payload's type. */
export class Emitter<Events> {
  /** Whether anyone listens to anything: the one branch that unused events cost a hot path. */
  active = false;
  readonly #names: readonly Name<Events>[];
  // The arrays are replaced, never changed, so a listener can unsubscribe during an emit.
  readonly #subscriptions = new Map<string, readonly { listener(payload: unknown): void }[]>();
  readonly #unannounced: (() => void)[] = [];

  constructor(names: readonly Name<Events>[]) {
    this.#names = names;
  }

  /** Returns the function that unsubscribes. */
  on<N extends Name<Events>>(name: N, listener: (payload: Events[N]) => void): () => void {
    checkChoice('event', name, this.#names);
    const subscription = { listener: checkFunction('listener', listener) };
    const all = this.#subscriptions;
    all.set(name, [...(all.get(name) ?? []), subscription]);
    this.active = true;
    return () => {
      const rest = all.get(name)?.filter((other) => other !== subscription);
      if (rest?.length) all.set(name, rest);
      else all.delete(name);
      this.active = all.size > 0;
    };
  }

  /** Ask before building a payload that costs anything. */
  has(name: Name<Events>): boolean {
    return this.active && this.#subscriptions.has(name);
  }

  /** For changes of state: one made by a listener waits its turn, so all hear them in order. */
  emitInOrder<N extends Name<Events>>(name: N, payload: Events[N]): void {
    if (this.#unannounced.push(() => this.emit(name, payload)) > 1) return;
    for (const announce of this.#unannounced) announce();
    this.#unannounced.length = 0;
  }

  /** Never throws. An `'error'` that nobody listens to is logged. */
  emit<N extends Name<Events>>(name: N, payload: Events[N]): void {
    const subscriptions = this.#subscriptions.get(name);
    if (subscriptions === undefined) {
      if (name === 'error') console.error(payload);
      return;
    }
    for (const subscription of subscriptions) {
      try {
        subscription.listener(payload);
      } catch (error) {
        reportUncaught(error);
      }
    }
  }
}
