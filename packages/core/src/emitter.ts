import { callListener } from './call-listener.js';
import { checkChoice, checkFunction } from './checks.js';

type Name<Events> = keyof Events & string;
type Subscription = readonly [name: string, listener: (payload: never) => void];

/** Typed events, each with one payload. `Events` maps a name to its payload's type. */
export class Emitter<Events> {
  readonly #names: readonly Name<Events>[];
  // Replaced, never changed, so a listener can unsubscribe during an emit.
  #subscriptions: readonly Subscription[] = [];
  readonly #unannounced: [name: Name<Events>, payload: unknown][] = [];

  constructor(names: readonly Name<Events>[]) {
    this.#names = names;
  }

  /** How many listen: the one test that unused events cost a hot path. */
  get size(): number {
    return this.#subscriptions.length;
  }

  /** Returns the function that unsubscribes. */
  on<N extends Name<Events>>(name: N, listener: (payload: Events[N]) => void): () => void {
    const subscription: Subscription = [
      checkChoice('event', name, this.#names),
      checkFunction('listener', listener),
    ];
    this.#subscriptions = [...this.#subscriptions, subscription];
    return () => {
      this.#subscriptions = this.#subscriptions.filter((other) => other !== subscription);
    };
  }

  /** Ask before building a payload that costs anything. */
  has(name: Name<Events>): boolean {
    return this.size > 0 && this.#subscriptions.some(([other]) => other === name);
  }

  /**
   * Never throws. An event that a listener causes waits its turn, so that every listener hears them
   * in the order they happened. An `'error'` that nobody listens to is logged.
   *
   * Returns true if the event is still waiting.
   */
  emit<N extends Name<Events>>(name: N, payload: Events[N]): boolean {
    if (this.#unannounced.push([name, payload]) > 1) return true;
    for (const [name, payload] of this.#unannounced) {
      if (name === 'error' && !this.has(name)) callListener(console.error, payload);
      for (const [other, listener] of this.#subscriptions) {
        if (other === name) callListener(listener, payload as never);
      }
    }
    this.#unannounced.length = 0;
    return false;
  }
}
