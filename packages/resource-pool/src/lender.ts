import { type Deadline, TimeoutError, WaitList } from '@weir/core';
import { dispatch } from './dispatch.js';
import type { EventSink } from './events.js';
import type { Lease, Trace } from './lease.js';
import type { Settings } from './options.js';
import type { Slot } from './slot.js';
import { describe } from './stats.js';

/** A lender's link to a limit that it shares with others. */
export interface Quota {
  /** Takes a place for a new resource, if one is free. */
  reserve(): boolean;
  /** Whether a returned resource must give its place to another lender. */
  mustYield(): boolean;
  /** The lender's counts may have changed. `awaited`: a caller is in one of its lines. */
  update(awaited: boolean): void;
  /** The shared counts, for an error message. */
  describe(): string;
}

/**
 * The settings and the state of one pool of resources. Both public pools are faces on it.
 *
 * Each group of fields belongs chiefly to the file named above it. Those files hold functions, not classes,
 * because a minifier shortens a function's name, and drops one that is not used.
 */
export interface Lender<R> extends Settings<R> {
  readonly emit: EventSink<R>;
  readonly quota: Quota | undefined;

  // dispatch.ts
  /** `dispatch`, for the files that it imports, and that so cannot import it. */
  readonly onChange: () => void;
  /** Above 0 while a frame further up the stack is going to dispatch. */
  busy: number;

  // borrowing.ts
  readonly borrowers: WaitList<Lease<R>, Trace>;
  readonly awaitingReady: WaitList;

  // creating.ts
  /** The open resources, from their arrival to the start of their destroy. */
  readonly slots: Set<Slot<R>>;
  /** The creates under way. */
  readonly creates: Set<AbortController>;
  created: number;
  /** The last error, until a create succeeds. */
  failure: { cause: unknown } | undefined;
  failedRounds: number;
  /** Set while creates wait out a backoff. */
  pause: Deadline | undefined;
  /** After an error that retrying cannot help, `min` is given up until a caller asks again. */
  keepsMin: boolean;

  // shelf.ts
  oldest: Slot<R> | undefined;
  newest: Slot<R> | undefined;
  /** The shelved slots that have no borrower. */
  idle: number;
  turns: number;

  // lending.ts
  leases: number;
  /** The slots that have a lease. */
  leased: number;
  /** The leases that the validations under way stand for. */
  claims: number;

  // retiring.ts
  /** The slots that are not retired. */
  healthy: number;
  /** The destroys under way that hold a place under `max`. */
  destroying: number;
  destroyed: number;
  sweep: Deadline | undefined;

  // closing.ts
  readonly awaitingClose: WaitList;
  closed: boolean;
}

export function newLender<R>(settings: Settings<R>, emit: EventSink<R>, quota?: Quota): Lender<R> {
  const onChange = (): void => dispatch(lender);
  const explain = (message: string): TimeoutError =>
    new TimeoutError(`${message} (${describe(lender)})`, lender.failure);
  const lender: Lender<R> = {
    emit,
    quota,
    onChange,
    borrowers: new WaitList('a resource', onChange, explain),
    awaitingReady: new WaitList('min resources', onChange, explain),
    awaitingClose: new WaitList('the pool to close', onChange, explain),
    slots: new Set(),
    creates: new Set(),
    failure: undefined,
    pause: undefined,
    oldest: undefined,
    newest: undefined,
    sweep: undefined,
    busy: 0,
    failedRounds: 0,
    turns: 0,
    claims: 0,
    healthy: 0,
    destroying: 0,
    idle: 0,
    leased: 0,
    leases: 0,
    created: 0,
    destroyed: 0,
    keepsMin: true,
    closed: false,
    // Last: V8 gives each object that starts with a spread a shape of its own, which is slow.
    ...settings,
  };
  return lender;
}
