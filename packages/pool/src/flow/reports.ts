import type { HeldBy, KeyStats, PoolStats, WorkerStats } from '../api/observation.js';
import type { Keys } from '../gates/keys.js';
import type { PoolGates } from '../gates/pool-gates.js';
import { type Counts, State } from '../task/counts.js';
import type { Events } from '../task/events.js';
import { Phase } from '../task/job.js';
import type { Status } from '../task/status.js';
import type { Line } from '../waiting/line.js';
import type { Queue } from '../waiting/queue.js';

/** What the pool says of itself. None of it asks a gate, so none of it runs user code. */
export class Reports {
  constructor(
    private readonly status: Status,
    private readonly counts: Counts,
    private readonly events: Events,
    private readonly queue: Queue,
    /** The blocked jobs that are ready. */
    private readonly blocked: Line,
    private readonly gates: PoolGates,
    private readonly keys: Keys,
    private readonly dispatcher: { readonly heldBy: HeldBy | undefined },
  ) {}

  pool(): PoolStats {
    const { blocked, counts, gates, keys, queue } = this;
    const running = counts.of(State.Running);
    return {
      workers: gates.workers.live.size,
      idleWorkers: gates.workers.idle,
      limit: gates.limit.value,
      running,
      stopping: counts.stopping,
      queued: counts.queued,
      blocked: counts.blocked,
      retrying: counts.retrying,
      submitted: counts.settled + running + counts.queued + counts.retrying,
      succeeded: counts.of(State.Succeeded),
      failed: counts.of(State.Failed),
      cancelled: counts.of(State.Cancelled),
      rejected: counts.of(State.Rejected),
      retries: counts.retries,
      keys: keys.all.size,
      heldBy: this.heldBy(
        queue.line.size + blocked.size + (queue.turns?.waiting ?? 0) > 0,
        queue.line.startable + blocked.startable > 0 ? undefined : 'key',
      ),
    };
  }

  key(id: unknown): KeyStats | undefined {
    const { blocked, keys, queue } = this;
    const key = keys.all.get(id);
    if (key === undefined) return undefined;
    const { counts } = key;
    const outOfTurn = queue.turns?.waitingIn(key) ?? 0;
    const ready = counts.inLine > 0 || blocked.laneOf(key) !== undefined;
    return {
      ...key.decision,
      running: counts.of(State.Running),
      queued: counts.queued,
      retrying: counts.retrying,
      heldBy: this.heldBy(ready || outOfTurn > 0, ready ? key.heldBy : 'key'),
    };
  }

  workers(): WorkerStats[] {
    return [...this.gates.workers.live].map(({ id, attempt, succeeded, failed }) => ({
      id,
      state: !attempt ? 'idle' : attempt.phase === Phase.Stopping ? 'stopping' : 'running',
      task: attempt && this.events.handleOf(attempt.job),
      succeeded,
      failed,
    }));
  }

  private heldBy(waits: boolean, byKey: HeldBy | undefined): HeldBy | undefined {
    if (!waits) return undefined;
    return this.status.state === 'paused'
      ? 'paused'
      : (byKey ?? this.dispatcher.heldBy ?? 'workers');
  }
}
