import { callListener } from './call-listener.js';
import { checkChoice, checkFunction } from './checks.js';

type Name<Events> = keyof Events & string;
type Listener = (payload: never) => void;

interface Subscription {
  readonly name: string;
  readonly listener: Listener;
}

interface Call {
  readonly listener: Listener;
  readonly payload: never;
  next: Call | undefined;
}

/** Typed events, each with one payload. `Events` maps a name to its payload's type. */
export class Emitter<Events> {
  readonly #names: readonly Name<Events>[];
  // Replaced, never changed, so a listener can unsubscribe during an emit.
  #subscriptions: readonly Subscription[] = [];
  /** The calls that have yet to be made, in the order of their events. */
  #nextCall: Call | undefined;
  #lastCall: Call | undefined;
  #deliveringChange = false;

  constructor(names: readonly Name<Events>[]) {
    this.#names = names;
  }

  /** How many listen, to any event. A hot path can skip all its events when this is 0. */
  get size(): number {
    return this.#subscriptions.length;
  }

  /** Returns the function that unsubscribes. */
  on<N extends Name<Events>>(name: N, listener: (payload: Events[N]) => void): () => void {
    const subscription: Subscription = {
      name: checkChoice('event', name, this.#names),
      listener: checkFunction('listener', listener),
    };
    this.#subscriptions = [...this.#subscriptions, subscription];
    return () => {
      this.#subscriptions = this.#subscriptions.filter((other) => other !== subscription);
    };
  }

  /** Ask before building a payload that costs anything. */
  has(name: Name<Events>): boolean {
    const subscriptions = this.#subscriptions;
    for (let index = 0; index < subscriptions.length; index++) {
      if (subscriptions[index]!.name === name) return true;
    }
    return false;
  }

  /**
   * Never throws. An `'error'` that nobody listens to is logged.
   *
   * An event emitted from inside a listener is delivered before `emit` returns, but after the outer
   * event has reached its remaining listeners. The exception is a change of state (`isChange`)
   * inside another: it waits until that listener returns, or the listener would finish by acting
   * on the older state.
   */
  emit<N extends Name<Events>>(name: N, payload: Events[N], isChange?: boolean): void {
    if (name === 'error' && !this.has(name)) callListener(console.error, payload);
    const subscriptions = this.#subscriptions;
    const insideChange = this.#deliveringChange;
    const waits = isChange && insideChange;
    // A call that would be the first out of the queue need not go through it.
    let first: Listener | undefined;
    for (let index = 0; index < subscriptions.length; index++) {
      const { name: subscribed, listener } = subscriptions[index]!;
      if (subscribed !== name) continue;
      if (waits || first !== undefined || this.#nextCall !== undefined)
        this.#queue(listener, payload);
      else first = listener;
    }
    if (waits) return;
    if (isChange) this.#deliveringChange = true;
    callListener(first, payload as never);
    if (this.#nextCall !== undefined) this.#makeQueuedCalls();
    this.#deliveringChange = insideChange;
  }

  #queue(listener: Listener, payload: unknown): void {
    const call = { listener, payload: payload as never, next: undefined };
    if (this.#lastCall === undefined) this.#nextCall = call;
    else this.#lastCall.next = call;
    this.#lastCall = call;
  }

  #makeQueuedCalls(): void {
    for (let call; (call = this.#nextCall) !== undefined;) {
      this.#nextCall = call.next;
      if (call.next === undefined) this.#lastCall = undefined;
      callListener(call.listener, call.payload);
    }
  }
}
