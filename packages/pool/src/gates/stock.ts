import { TimerHost } from '@weir/core';
import type { GateOwner } from './gate.js';

/**
 * The base of a gate whose permission arrives later. It keeps grants that belong to no task, so the
 * one that leads the queue when a grant comes gets it, and cancelling a task loses nothing.
 */
export abstract class Stock<Grant> {
  protected readonly grants: Grant[] = [];
  protected readonly requests: AbortController[] = [];
  /** What user code threw or rejected with. The next task fails with it, and no other. */
  protected failure: { error: unknown } | undefined = undefined;
  private requestHost: TimerHost | undefined = undefined;

  constructor(protected readonly owner: GateOwner) {}

  get urgent(): boolean {
    return this.grants.length > 0 || this.failure !== undefined;
  }

  /** Whether it has no grant, request or failure. */
  get isEmpty(): boolean {
    return this.grants.length + this.requests.length === 0 && this.failure === undefined;
  }

  refusal(): { error: unknown } | undefined {
    const { failure } = this;
    this.failure = undefined;
    // A thrown error is final, and a cost that can never fit is not worth a retry.
    if (failure?.error instanceof RangeError) throw failure.error;
    return failure;
  }

  /** A request depends on its host's timers. Once cancelled, it is made again as the round ends. */
  revive(): void {
    if (this.requests.length === 0 || !this.requestHost!.mayBeGone) return;
    for (const request of this.requests.splice(0)) request.abort();
    this.owner.wake();
  }

  protected abstract ask(signal: AbortSignal): Promise<Grant>;
  protected abstract giveBack(grant: Grant): void;

  protected receive(grant: Grant): void {
    this.grants.push(grant);
  }

  protected fail(error: unknown): void {
    this.failure ??= { error };
  }

  protected get mayAsk(): boolean {
    return this.failure === undefined;
  }

  /** Gives back, cancels and asks, until grants and requests together come to `count`. */
  protected restock(count: number): void {
    const { grants, requests } = this;
    if (grants.length + requests.length === count) return;
    while (grants.length > count) this.discard(grants.pop()!);
    while (requests.length > count - grants.length) requests.pop()!.abort();
    while (requests.length < count - grants.length && this.mayAsk) this.request();
  }

  /** For when no task is left to take a failure. */
  protected reportFailure(): void {
    const { failure } = this;
    if (failure === undefined) return;
    this.failure = undefined;
    this.owner.onError(failure.error);
  }

  private discard(grant: Grant): void {
    try {
      this.giveBack(grant);
    } catch (error) {
      this.owner.onError(error);
    }
  }

  private request(): void {
    const request = new AbortController();
    const stillWanted = (): boolean => {
      const index = this.requests.indexOf(request);
      if (index >= 0) this.requests.splice(index, 1);
      return index >= 0;
    };
    const onGrant = (grant: Grant): void => {
      if (stillWanted()) this.receive(grant);
      else this.discard(grant);
      this.owner.wake();
    };
    const onFailure = (error: unknown): void => {
      if (!stillWanted()) return;
      this.fail(error);
      this.owner.wake();
    };
    this.requests.push(request);
    this.requestHost = new TimerHost();
    try {
      this.ask(request.signal).then(onGrant, onFailure);
    } catch (error) {
      Promise.reject(error).catch(onFailure);
    }
  }
}
