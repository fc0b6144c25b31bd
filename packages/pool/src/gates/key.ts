import type { Deadline } from '@weir/core';
import type { HeldBy } from '../api/observation.js';
import { Counts } from '../task/counts.js';
import type { Key } from '../task/job.js';
import type { Demand } from '../task/permit.js';
import type { KeySettings } from '../task/pool-settings.js';
import { anyRefuses, type Gate, type GateOwner, roomAt } from './gate.js';
import { GateSet } from './gate-set.js';
import { KeyLimitGate } from './limit.js';
import type { PoolGates } from './pool-gates.js';
import { Route } from './route.js';

/** A key's jobs that are ready to start: how many, and what the first asks for. */
interface Backlog {
  readonly size: number;
  readonly head: Demand | undefined;
}

export interface KeyOwner extends GateOwner {
  readonly pool: PoolGates;
  readonly backlogOf: (key: Key) => Backlog;
  readonly onTouch: (key: KeyGates) => void;
  readonly onScale: (key: KeyGates) => void;
}

/** One key's gates, and what they last said. */
export class KeyGates extends GateSet implements Key {
  readonly counts: Counts;
  readonly queueSize: number;
  readonly route: Route;
  /** The gate that its first job waits at. */
  shut: Gate | undefined = undefined;
  /** Whether it is listed to be asked again, and to be tidied at the end of the round. */
  stale = false;
  untidy = false;
  /** When it became idle, or `Infinity` while it has tasks; and the timer that will forget it. */
  idleSince = Infinity;
  expiry: Deadline | undefined = undefined;
  /** The room at its gates, less the limit. Kept, because asking them runs user code. */
  private allowance = Infinity;

  constructor(
    public id: unknown,
    /** The most that may run, whatever the size of the pool. */
    readonly ceiling: number,
    settings: KeySettings,
    pauses: boolean,
    private readonly keyOwner: KeyOwner,
  ) {
    const { deadlines, onError, pool } = keyOwner;
    const counts = new Counts();
    const wake = (): void => {
      this.touch();
      keyOwner.wake();
    };
    const backlog = (): number => keyOwner.backlogOf(this).size;
    const onScale = (): void => keyOwner.onScale(this);
    const max = settings.scaling ? Math.min(ceiling, pool.max) : ceiling;
    super(
      { deadlines, onError, counts, wake, backlog, onScale },
      new KeyLimitGate(max, pool.limit, () => this.touch()),
      1,
      settings,
      pauses ? () => true : undefined,
    );
    this.counts = counts;
    this.queueSize = settings.queueSize;
    this.route = new Route(onError, pool, this);
  }

  get busy(): number {
    return this.limit.busy;
  }

  get places(): number {
    return this.limit.room();
  }

  get room(): number {
    return Math.min(this.places, this.allowance);
  }

  get isShared(): boolean {
    return this.shared !== undefined;
  }

  get urgent(): boolean {
    return this.shared?.urgent ?? false;
  }

  get heldBy(): HeldBy | undefined {
    return this.places === 0 ? 'key' : this.shut?.name;
  }

  roomFor(demand: Demand): number {
    return this.places && Math.min(this.places, roomAt(this.all, demand));
  }

  touch(): void {
    this.keyOwner.onTouch(this);
  }

  /** Asks its gates about its first job. */
  ask(): void {
    const { head } = this.keyOwner.backlogOf(this);
    this.shut = undefined;
    this.allowance = Infinity;
    if (head === undefined || this.places === 0 || anyRefuses(this.all)) return;
    for (const gate of this.all) {
      this.allowance = Math.min(this.allowance, gate.room(head));
      if (this.allowance === 0) return this.shutAt(gate);
    }
  }

  /** Its first job was turned back at this gate. */
  shutAt(gate: Gate): void {
    this.shut = gate;
    this.allowance = 0;
  }

  /** Ends a round: waits at the gate that is shut, and gives back the stock of the others. */
  wait(freeWorkers: number): void {
    const { size, head } = this.keyOwner.backlogOf(this);
    const count = Math.max(1, Math.min(size, this.places, freeWorkers));
    for (const gate of this.all) gate.want!(head && gate === this.shut ? count : 0, head);
  }
}
