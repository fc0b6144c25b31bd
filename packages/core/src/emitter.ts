import { callListener } from './call-listener.js';
import { checkChoice, checkFunction } from './checks.js';

type Name<Events> = keyof Events & string;
type Listener = (payload: never) => void;
type Subscription = readonly [name: string, listener: Listener];

/** Typed events, each with one payload. `Events` maps a name to its payload's type. */
export class Emitter<Events> {
  readonly #names: readonly Name<Events>[];
  // Replaced, never changed, so a listener can unsubscribe during an emit.
  #subscriptions: readonly Subscription[] = [];
  /** The calls that have yet to be made, in the order of their events. */
  readonly #calls: [listener: Listener, payload: never][] = [];
  #changing: boolean | undefined;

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
   * Never throws. An `'error'` that nobody listens to is logged.
   *
   * If a listener caused this event, those that have yet to hear the earlier one hear that first.
   * A change of state that is caused by another also waits for that listener to return, so that
   * the last one it handles is the latest.
   */
  emit<N extends Name<Events>>(name: N, payload: Events[N], isChange?: boolean): void {
    const calls = this.#calls;
    if (name === 'error' && !this.has(name)) callListener(console.error, payload);
    for (const [other, listener] of this.#subscriptions) {
      if (other === name) calls.push([listener, payload as never]);
    }
    const changing = this.#changing;
    if (isChange && changing) return;
    this.#changing ||= isChange;
    while (calls.length > 0) callListener(...calls.shift()!);
    this.#changing = changing;
  }
}
