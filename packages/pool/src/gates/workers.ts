import { TimeoutError } from '@weir/core';
import { type Lease, ResourcePool } from '@weir/resource-pool';
import type { Attempt, Worker } from '../task/job.js';
import { Ending } from '../task/permit.js';
import type { PoolSettings } from '../task/pool-settings.js';
import type { Gate, GateOwner } from './gate.js';
import { Stock } from './stock.js';
import { workerPoolOptions } from './worker-options.js';

const CREATE = { create: true };

export interface WorkersOwner extends GateOwner {
  /** The number of workers has changed. */
  readonly onScale: () => void;
  /** No worker is alive, and none could be created. */
  readonly onNoWorkers: (error: unknown) => void;
}

/** A worker is its own permit. */
class PooledWorker implements Worker {
  usable = true;
  lease: Lease<PooledWorker> | undefined = undefined;
  attempt: Attempt | undefined = undefined;
  succeeded = 0;
  failed = 0;

  constructor(
    readonly id: number,
    readonly resource: unknown,
    private readonly gate: { keep(worker: PooledWorker): void; free: WorkerGate['free'] },
  ) {}

  undo(): void {
    this.gate.keep(this);
  }

  release(ending: Ending): void {
    this.gate.free(this, ending);
  }
}

/**
 * Borrows workers from a `ResourcePool`, which creates, checks and retires them. The stock is those
 * that are leased and have no job.
 */
export class WorkerGate extends Stock<PooledWorker> implements Gate {
  readonly name = 'workers';
  readonly live = new Set<Worker>();
  /** Without resources there is nothing to wait for, and nothing to check between tasks. */
  readonly instant: boolean;
  private readonly resources: ResourcePool<PooledWorker>;
  /** A request failed outright, so asking again before anything changes would spin. */
  private refused = false;
  private min = 0;
  private max: number;

  constructor(
    protected override readonly owner: WorkersOwner,
    private readonly settings: Pick<PoolSettings, 'worker' | 'idleTimeout' | 'maxWorkers'>,
  ) {
    super(owner);
    let lastId = 0;
    const wrap = (resource: unknown): PooledWorker => new PooledWorker(++lastId, resource, this);
    const options = workerPoolOptions(wrap, settings.worker);
    const { idleTimeout = settings.idleTimeout } = options;
    this.instant = settings.worker === undefined;
    this.max = settings.maxWorkers;
    this.resources = new ResourcePool({ ...options, idleTimeout, max: this.max });
    this.resources.on('create', ({ resource }) => {
      this.live.add(resource);
      owner.onScale();
    });
    this.resources.on('destroy', ({ resource }) => {
      if (this.live.delete(resource)) owner.onScale();
    });
    this.resources.on('error', owner.onError);
    if (options.leakTimeout !== undefined) {
      this.resources.on('leak', ({ error }) => owner.onError(error));
    }
  }

  get idle(): number {
    return this.resources.stats().idle + this.grants.length;
  }

  /** Workers are created on demand, so only trying can tell. The limit is another gate's. */
  room(): number {
    return Infinity;
  }

  tryTake(): PooledWorker | undefined {
    if (this.failure !== undefined) throw this.refusal()!.error;
    if (this.grants.length > 0) return this.grants.pop();
    const lease = this.resources.tryAcquire(this.instant ? CREATE : undefined);
    return lease && leased(lease);
  }

  want(count: number): void {
    if (count === 0) this.reportFailure();
    this.restock(count);
  }

  /** Puts a worker in stock, for the next job of this round. */
  keep(worker: PooledWorker): void {
    if (worker.usable) this.grants.push(worker);
    else this.giveBack(worker);
  }

  free(worker: PooledWorker, ending: Ending): void {
    this.refused = false;
    const spoiled = ending === Ending.Abandoned || (ending === Ending.CutShort && !this.instant);
    if (spoiled) worker.lease!.destroy();
    else if (this.instant && this.live.size <= this.max) this.keep(worker);
    else this.giveBack(worker);
  }

  resize(min: number, max: number): void {
    this.min = min;
    this.max = max;
    // In this order the resource pool never sees a minimum above its maximum. Each step can run a
    // hook that resizes again, so the later ones read the fields.
    if (min < this.resources.min) this.resources.min = min;
    this.resources.max = this.max;
    this.resources.min = Math.min(this.min, this.resources.max);
  }

  invalidate(resource: unknown): void {
    if (this.instant) return;
    // A copy, because a replacement may be equal to the resource it replaces.
    for (const worker of [...this.live] as PooledWorker[]) {
      if (!Object.is(worker.resource, resource)) continue;
      // It may be leased already, and on its way to a job.
      worker.usable = false;
      this.resources.invalidate(worker);
      const index = this.grants.indexOf(worker);
      if (index >= 0) this.giveBack(this.grants.splice(index, 1)[0]!);
    }
  }

  close(): Promise<void> {
    this.restock(0);
    return this.resources.close();
  }

  protected override get mayAsk(): boolean {
    return !this.refused && super.mayAsk;
  }

  protected async ask(signal: AbortSignal): Promise<PooledWorker> {
    return leased(await this.resources.acquire({ signal }));
  }

  protected override receive(worker: PooledWorker): void {
    this.refused = false;
    this.keep(worker);
  }

  protected giveBack(worker: PooledWorker): void {
    worker.lease!.release();
  }

  protected override fail(error: unknown): void {
    const { idle, leased } = this.resources.stats();
    const timedOut = error instanceof TimeoutError;
    const createGaveUp = (error as { retryable?: unknown } | undefined)?.retryable === false;
    if (idle + leased === 0) {
      // The other requests were for the jobs that fail here; later ones get a full wait.
      this.restock(0);
      this.owner.onNoWorkers(error);
    } else if (idle > 0 && !timedOut && !createGaveUp) {
      // There was a worker to be had, so it is `balance` that failed.
      super.fail(error);
    } else {
      const waited = timedOut && this.settings.worker?.acquireTimeout !== 0;
      this.refused = leased > 0 && !waited;
    }
  }
}

function leased(lease: Lease<PooledWorker>): PooledWorker {
  lease.resource.lease = lease;
  return lease.resource;
}
