import {
  Alarm,
  Deadlines,
  defer,
  type Deferred,
  LazySignal,
  nextTurn,
  nodesOf,
  noop,
  now,
  TimeoutError,
  type Waiter,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import { RedisError } from '@weir/redis-core';
import { encodeCosts, keysOf } from './format.js';
import { LeaseLostError } from './lease-lost-error.js';
import type { Costs } from './limits.js';
import type { Link } from './link.js';
import { LocalLimit } from './local-limit.js';
import type { Grant } from './permit.js';
import { type Batch, decodeReply, exchange, type Reply, type Step } from './script/exchange.js';
import { Session } from './session.js';

/** A process's further waiters stay out of Redis's line, which bounds what one script has to do. */
const MAX_PLACES = 1000;

/** The holder gives up at this share of the lease, which leaves its timer room to be late. */
const TRUSTED_SHARE = 0.9;

const FIRST_RETRY = 50;
const LONGEST_RETRY = 1000;

interface Request {
  id: number;
  costs: Costs;
  /** The `SharedLimit` that it came through. */
  owner: object;
}

type Caller = Waiter<Grant, Request>;

/** The reply to a batch, or why Redis is down. */
type Outcome = Reply | RedisError;

/**
 * This process's side of one limit, or of one key, for as long as it is in use. It has one call to
 * Redis under way at a time, and whatever happens meanwhile goes in the next.
 */
export class Lane {
  readonly #link: Link;
  readonly #path: string;
  readonly #keys: string[];
  readonly #line = new WaitList<Grant, Request>('the shared limit', () => this.#serveWhileDown());
  /** The callers that Redis has not been told of, in order. */
  #unplaced = new Set<Caller>();
  #requests = 0;
  /** Permits that have not been released, whoever granted them and even if they were lost. */
  #running = 0;

  #session: Session<Caller> | undefined;
  #abandoned: string | undefined;
  #charges: Step[] = [];
  #pausedUntil = -Infinity;
  #pauseIsShared = true;
  /** For those who await the batch that is being gathered, and the one that has been sent. */
  #nextOutcome: Deferred<Outcome> | undefined;
  #sentOutcome: Deferred<Outcome> | undefined;

  /** A call is under way, or about to be. */
  #calling = false;
  #failures: number;
  #outage: RedisError | undefined;
  #local: LocalLimit | undefined;

  readonly #timers = new Deadlines(false);
  readonly #nextCall = new Alarm(this.#timers, () => {
    if (this.#calling) this.#nextOutcome ??= defer();
    else if (!this.#session && this.#isUnused()) this.#retire();
    else this.#call();
  });
  readonly #leaseEnd = new Alarm(this.#timers, () => {
    this.#runOut();
    this.#proceed();
  });

  constructor(link: Link, path: string) {
    this.#link = link;
    this.#path = path;
    this.#keys = keysOf(path);
    this.#failures = link.down ? 1 : 0;
  }

  acquire(costs: Costs, owner: object, { signal, timeout }: WaitOptions): Promise<Grant> {
    return new Promise((resolve, reject) => {
      const onLeave = (error: unknown): void => {
        this.#withdraw(caller);
        reject(error);
      };
      const request = { id: ++this.#requests, costs, owner };
      const limits = { signal, timeout: timeout === 0 ? undefined : timeout };
      const caller = this.#line.add(resolve, onLeave, request, limits);
      this.#unplaced.add(caller);
      // Not to wait still takes one round trip, to learn whether there is room.
      if (timeout === 0) {
        const message = 'Timed out after 0 ms waiting for the shared limit';
        void this.outcome().then(() => {
          this.#line.reject(caller, new TimeoutError(message));
          this.#serveWhileDown();
        });
      }
      this.#serveWhileDown();
      this.#proceed();
    });
  }

  pauseFor(ms: number): void {
    this.#pausedUntil = Math.max(this.#pausedUntil, now() + ms);
    this.#pauseIsShared = false;
  }

  /** Resolves once Redis has heard all that has happened so far, or is known to be down. */
  outcome(): Promise<Outcome> {
    const promise = this.#outage
      ? Promise.resolve(this.#outage)
      : (this.#nextOutcome ??= defer()).promise;
    this.#proceed();
    return promise;
  }

  rejectWaiters(error: Error, isChosen: (owner: object) => boolean): void {
    for (const caller of nodesOf(this.#line.waiters)) {
      if (isChosen(caller.data.owner)) this.#line.reject(caller, error);
    }
    this.#serveWhileDown();
  }

  /** Takes a message from the inbox. */
  hear(callIn: number, grants: number[]): void {
    this.#accept(grants);
    if (callIn >= 0) this.#nextCall.ringBy(now() + callIn);
    this.#proceed();
  }

  /** Asks Redis for whatever a missed message would have said. */
  catchUp(): void {
    if (this.#line.size > 0) void this.outcome();
  }

  #withdraw(caller: Caller): void {
    const { id, costs } = caller.data;
    this.#unplaced.delete(caller);
    if (this.#session?.placed.delete(id)) this.#session.tell('cancel', id, costs);
    this.#proceed();
  }

  #accept(grants: number[]): void {
    const session = this.#session;
    // A process that was stopped can read a grant before its timers have run.
    if (!session || now() >= session.validUntil) return;
    for (let at = 0; at < grants.length; at += 2) {
      // It is absent if the caller has left, or if both the reply and a message brought its grant.
      const caller = session.placed.get(grants[at]!);
      if (!caller) continue;
      const { id, costs } = caller.data;
      const fence = grants[at + 1]!;
      const lost = new LazySignal();
      session.placed.delete(id);
      session.held.add(lost);
      this.#running++;
      this.#line.resolve(caller, {
        fence,
        lost,
        charge: (actual) => this.#charge(fence, costs, actual),
        release: () => {
          if (session.held.delete(lost)) session.tell('release', id, costs);
          this.#finish();
          return this.outcome().then(noop);
        },
      });
    }
  }

  #finish(): void {
    this.#running--;
    this.#serveWhileDown();
    this.#proceed();
  }

  #charge(fence: number, reserved: Costs, actual: Costs): void {
    const over = new Map<string, number>();
    const under = new Map<string, number>();
    for (const [name, amount] of actual) {
      const difference = amount - reserved.get(name)!;
      if (difference !== 0) (difference > 0 ? over : under).set(name, Math.abs(difference));
    }
    // After its release, a permit can outlive its lane.
    const lane = this.#link.lane(this.#path);
    if (under.size > 0) lane.#charges.push(['refund', encodeCosts(under), fence]);
    if (over.size > 0) lane.#charges.push(['owe', encodeCosts(over)]);
    lane.#proceed();
  }

  /** Follows every change: calls Redis if there is something to say, and retires the lane if unused. */
  #proceed(): void {
    this.#timers.hold(this.#line.size > 0);
    if (this.#calling) return;
    if (this.#outage) {
      if (this.#link.closed && this.#running === 0) this.#retire();
    } else if (this.#hasNews()) {
      this.#call();
    } else if (!this.#session && this.#isUnused()) {
      this.#retire();
    }
  }

  #hasNews(): boolean {
    const session = this.#session;
    return (
      this.#nextOutcome !== undefined ||
      this.#charges.length > 0 ||
      !this.#pauseIsShared ||
      (this.#unplaced.size > 0 && (session?.placed.size ?? 0) < MAX_PLACES) ||
      (session !== undefined && (session.hasNews || session.unanswered !== undefined))
    );
  }

  #isUnused(): boolean {
    if (this.#line.size > 0 || this.#running > 0) return false;
    return (
      this.#link.closed ||
      ((this.#local?.idle ?? true) && (!this.#outage || now() >= this.#pausedUntil))
    );
  }

  #retire(): void {
    if (this.#link.lanes.get(this.#path) !== this) return;
    this.#endSession();
    this.#nextCall.stop();
    this.#link.retire(this, this.#path);
  }

  /** Waits for the turn to end, so that a release and the acquire that follows it travel together. */
  #call(): void {
    this.#calling = true;
    nextTurn(() => void this.#exchange());
  }

  async #exchange(): Promise<void> {
    const { settings, options } = this.#link;
    const sentAt = now();
    if (sentAt >= (this.#session?.validUntil ?? Infinity)) this.#runOut();
    const session = this.#session ?? this.#openSession(sentAt);
    const batch = session.unanswered ?? this.#seal(session);
    const pausedUntil = this.#pausedUntil;
    const pause = this.#pauseIsShared ? 0 : Math.max(0, pausedUntil - sentAt);
    this.#nextCall.setTo(Infinity);

    const args = [...this.#keys, JSON.stringify(batch), settings, `${options.lease}`, `${pause}`];
    const result = await options.server
      .run(exchange, args)
      .then(decodeReply, (error: RedisError) => error);

    if (result instanceof RedisError) {
      this.#failed(result);
    } else {
      const wasResent = this.#failures > 0;
      this.#failures = 0;
      this.#outage = undefined;
      this.#local?.stopWatching();
      if (pausedUntil === this.#pausedUntil) this.#pauseIsShared = true;
      if (now() >= session.validUntil && session === this.#session) this.#runOut();
      // The reply to a session that has been given up says nothing that can be used.
      if (session === this.#session) {
        if (result) this.#answered(session, result, sentAt);
        else this.#forgotten(session, wasResent);
      }
      this.#nextCall.ringBy(sentAt + options.lease / 3);
      this.#link.reportUp(this);
    }
    this.#calling = false;
    this.#proceed();
  }

  #openSession(time: number): Session<Caller> {
    const session = (this.#session = new Session<Caller>(this.#link.newSessionId()));
    this.#link.laneOfSession.set(session.id, this);
    this.#renew(session, time);
    return session;
  }

  #seal(session: Session<Caller>): Batch {
    for (const caller of this.#unplaced) {
      if (session.placed.size >= MAX_PLACES) break;
      this.#unplaced.delete(caller);
      session.placed.set(caller.data.id, caller);
      session.tell('want', caller.data.id, caller.data.costs);
    }
    this.#sentOutcome = this.#nextOutcome;
    this.#nextOutcome = undefined;
    return session.seal(this.#charges.splice(0), this.#abandoned);
  }

  /** Redis starts the lease when the call arrives, so one timed from the sending ends first. */
  #renew(session: Session<Caller>, sentAt: number): void {
    session.validUntil = sentAt + this.#link.options.lease * TRUSTED_SHARE;
    this.#leaseEnd.setTo(session.validUntil);
  }

  #answered(session: Session<Caller>, reply: Reply, sentAt: number): void {
    const { last } = session.unanswered!;
    session.answered(reply.time);
    this.#abandoned = undefined;
    if (last) this.#endSession();
    else this.#renew(session, sentAt);
    this.#accept(reply.grants);
    if (session.placed.size > 0) {
      this.#link.inbox.listen();
      if (reply.callIn >= 0) this.#nextCall.ringBy(now() + reply.callIn);
    }
    this.#sentOutcome?.resolve(reply);
    this.#sentOutcome = undefined;
  }

  #forgotten(session: Session<Caller>, wasResent: boolean): void {
    // Redis has applied none of this batch, unless an earlier try got through.
    const steps = wasResent ? [] : session.unanswered!.steps;
    this.#charges = steps
      .filter(([what]) => what === 'owe' || what === 'refund')
      .concat(this.#charges);
    this.#loseSession('Redis no longer has the lease');
  }

  #runOut(): void {
    this.#loseSession(`The lease of ${this.#link.options.lease} ms was not renewed in time`);
  }

  /** Holders are told to stop, and waiters join Redis's line again in a new session. */
  #loseSession(why: string): void {
    const session = this.#session!;
    this.#endSession();
    this.#abandoned = session.id;
    this.#unplaced = new Set([...session.placed.values(), ...this.#unplaced]);
    this.#sentOutcome?.resolve((this.#nextOutcome ??= defer()).promise as never);
    this.#sentOutcome = undefined;
    const held = [...session.held];
    session.held.clear();
    const error = new LeaseLostError(
      `${why}, so the slot of "${this.#path}" may go to another process`,
    );
    for (const lost of held) lost.abort(error);
  }

  #endSession(): void {
    if (this.#session) this.#link.laneOfSession.delete(this.#session.id);
    this.#leaseEnd.stop();
    this.#session = undefined;
  }

  #failed(error: RedisError): void {
    // One dropped connection is no outage: the batch is sent again at once.
    if (++this.#failures === 1 && error.retryable) return;
    this.#outage = error;
    const delay = FIRST_RETRY * 2 ** Math.max(0, this.#failures - 2);
    this.#nextCall.ringBy(now() + Math.min(delay, LONGEST_RETRY, this.#link.options.lease / 10));
    this.#serveWhileDown();
    this.#sentOutcome?.resolve(error);
    this.#nextOutcome?.resolve(error);
    this.#sentOutcome = this.#nextOutcome = undefined;
    this.#link.reportDown(this, error);
  }

  /** Does what `whenDown` says. Waiting would not mend a refused login, nor would a local limit. */
  #serveWhileDown(): void {
    const outage = this.#outage;
    const { whenDown } = this.#link.options;
    if (!outage) return;
    if (whenDown === 'reject' || !outage.retryable) return this.#line.rejectAll(outage);
    // Each retry comes here again, so the end of a pause needs no timer of its own.
    if (whenDown === 'wait' || now() < this.#pausedUntil) return;
    const local = (this.#local ??= new LocalLimit(whenDown, () => this.#serveWhileDown()));
    local.stopWatching();
    for (let caller; (caller = this.#line.peek());) {
      if (!local.canEverFit(caller.data.costs)) {
        this.#line.reject(caller, outage);
        continue;
      }
      const charge = local.tryStart(caller.data.costs, this.#running);
      if (!charge) return;
      this.#running++;
      const release = (): Promise<void> => Promise.resolve(this.#finish());
      this.#line.resolve(caller, { fence: 0, lost: new LazySignal(), charge, release });
      this.#withdraw(caller);
    }
  }
}
