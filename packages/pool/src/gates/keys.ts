import { type Deadline, Deadlines, now } from '@weir/core';
import type { Job, Key } from '../task/job.js';
import { keySettings, type PoolSettings } from '../task/pool-settings.js';
import type { Gate, GateOwner } from './gate.js';
import { KeyGates, type KeyOwner } from './key.js';
import type { Route } from './route.js';

/** How often, at most, a key that cannot be forgotten yet is looked at again. */
const RECHECK_AFTER = 1000;

/** How long a worker is kept for a key that asks a shared limit: ample for a round trip to Redis. */
const KEEP_WORKER_FOR = 10;

interface Uses extends GateOwner, Pick<KeyOwner, 'pool' | 'backlogOf' | 'onScale'> {
  readonly settings: PoolSettings;
  /** The key's room may have changed, so the lines must place it again. */
  readonly onRoom: (key: Key) => void;
}

/** The keys that have tasks, or had them lately. Makes their gates, asks them, and forgets them. */
export class Keys {
  readonly all = new Map<unknown, KeyGates>();
  /** The keys that wait for a grant, for which a worker must stand by. */
  readonly awaitingGrants = new Set<KeyGates>();
  /**
   * The keys that have just asked for one, each of which keeps a worker free for the answer.
   * Otherwise every key with a backlog would ask whenever a worker is freed, and most in vain.
   */
  readonly asking = new Map<KeyGates, Deadline | undefined>();
  private readonly stale: KeyGates[] = [];
  private readonly untidy: KeyGates[] = [];
  private readonly owner: KeyOwner;
  private readonly expiries = new Deadlines(false);
  /** For each limiter or breaker whose record must not be lost, one key that keeps it. */
  private readonly keepers = new WeakMap<object, KeyGates>();

  /** Without `perKey` all keys are alike, and one that comes takes the gates of one that went. */
  private spare: KeyGates | undefined = undefined;

  constructor(private readonly uses: Uses) {
    const { deadlines, wake, onError, pool, backlogOf, onScale } = uses;
    this.owner = {
      deadlines,
      wake,
      onError,
      pool,
      backlogOf,
      onScale,
      onTouch: (key) => this.touch(key),
    };
  }

  /** Whether the key that has awaited a grant the longest awaits it from a shared limit. */
  get awaitPermit(): boolean {
    if (this.awaitingGrants.size === 0) return false;
    const [key] = this.awaitingGrants;
    return key!.shut?.name === 'shared';
  }

  get hasStale(): boolean {
    return this.stale.length > 0;
  }

  get hasUntidy(): boolean {
    return this.untidy.length > 0;
  }

  /** Finds the key, or makes it. Throws what `perKey` throws, and if it returns bad options. */
  open(id: unknown): Key {
    const known = this.all.get(id);
    if (known !== undefined) return known;
    const { spare } = this;
    if (spare !== undefined) {
      this.spare = undefined;
      this.all.set((spare.id = id), spare);
      return spare;
    }
    const { perKey, maxPerKey, pauseOnRetryAfter } = this.uses.settings;
    const settings = keySettings(perKey?.(id));
    const ceiling = Math.min(settings.maxWorkers, maxPerKey);
    const key = new KeyGates(id, ceiling, settings, pauseOnRetryAfter && !!perKey, this.owner);
    // User code has run, and may have submitted a task with this key.
    if (!this.all.has(id)) this.all.set(id, key);
    return this.open(id);
  }

  routeOf(job: Job): Route {
    return ((job.key as KeyGates | undefined) ?? this.uses.pool).route;
  }

  /** If the gate belongs to the job's key, takes that key out of the line and returns true. */
  turnBack(job: Job, gate: Gate): boolean {
    const key = job.key as KeyGates | undefined;
    if (key === undefined || !key.all.includes(gate)) return false;
    // A shared gate counts as open until it has asked.
    if (gate === key.shared && gate.room(job.settings) > 0 && !this.asking.has(key)) {
      this.asking.set(key, this.uses.deadlines.set(KEEP_WORKER_FOR, this.stopKeeping, key));
    }
    key.shutAt(gate);
    this.uses.onRoom(key);
    this.listToTidy(key);
    return true;
  }

  /** Asks the gates of each key that has changed, before the next job is chosen. */
  refresh(): void {
    while (this.stale.length > 0) {
      const key = this.stale.pop()!;
      key.stale = false;
      key.ask();
      if (this.asking.size > 0 && key.shut !== key.shared) this.freeWorker(key);
      this.uses.onRoom(key);
      // If tidying is what touched it, it was tidied again before this answer was known.
      this.listToTidy(key);
    }
  }

  /** Ends a round of dispatch, for each key that has changed in it. */
  tidy(): void {
    while (this.untidy.length > 0) {
      const key = this.untidy.pop()!;
      key.untidy = false;
      if (key.all.length > 0) this.wait(key);
      if (key.shut?.awaitsGrant) this.awaitingGrants.add(key);
      else if (this.awaitingGrants.size > 0) this.awaitingGrants.delete(key);
      if (!key.counts.idle) key.idleSince = Infinity;
      else if (this.all.get(key.id) !== key) continue;
      else if (this.uses.settings.perKey === undefined) {
        this.forget(key);
        key.id = undefined;
        this.spare = key;
      } else {
        if (key.idleSince === Infinity) key.idleSince = now();
        key.expiry ??= this.expiries.set(this.uses.settings.keyIdleTimeout, this.expire, key);
      }
    }
  }

  /** The pool's `maxWorkers` bounds each key's policy too. */
  resize(max: number): void {
    for (const key of this.all.values()) {
      if (key.scaling) key.resize(1, Math.min(key.ceiling, max));
    }
  }

  close(): void {
    for (const key of this.all.values()) this.forget(key);
  }

  private wait(key: KeyGates): void {
    const keptForOthers = this.asking.size - (this.asking.has(key) ? 1 : 0);
    const hadGrant = key.urgent;
    key.wait(this.uses.pool.limit.room() - keptForOthers);
    if (hadGrant) this.uses.onRoom(key);
  }

  private freeWorker(key: KeyGates): void {
    this.uses.deadlines.cancel(this.asking.get(key));
    this.asking.delete(key);
  }

  private readonly stopKeeping = (key: KeyGates): void => {
    this.freeWorker(key);
    this.uses.wake();
  };

  private touch(key: KeyGates): void {
    this.uses.onRoom(key);
    this.listToTidy(key);
    if (key.stale || key.all.length === 0) return;
    key.stale = true;
    this.stale.push(key);
  }

  private listToTidy(key: KeyGates): void {
    if (!key.untidy) this.untidy.push(key);
    key.untidy = true;
  }

  /** The timer is not cancelled when a task comes, which would cost a busy key one for each task. */
  private readonly expire = (key: KeyGates): void => {
    const { keyIdleTimeout } = this.uses.settings;
    const keepsRecord = key.counts.idle && this.keepsRecord(key);
    key.expiry = undefined;
    if (key.idleSince === Infinity || !key.counts.idle) return;
    const left = key.idleSince + keyIdleTimeout - now();
    if (left <= 0 && !keepsRecord) return this.forget(key);
    const wait = left > 0 ? left : Math.max(keyIdleTimeout, RECHECK_AFTER);
    key.expiry = this.expiries.set(wait, this.expire, key);
  };

  /** Many keys may share a limiter, and one of them is enough to keep it. */
  private keepsRecord(key: KeyGates): boolean {
    return key.all.some(({ record }) => {
      if (record === undefined) return false;
      const keeper = this.keepers.get(record);
      if (keeper && keeper !== key && this.all.get(keeper.id) === keeper) return false;
      this.keepers.set(record, key);
      return true;
    });
  }

  private forget(key: KeyGates): void {
    if (this.all.get(key.id) === key) this.all.delete(key.id);
    this.expiries.cancel(key.expiry);
    key.scaling?.stop();
  }
}
