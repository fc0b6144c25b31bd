import { Deadlines, TimerHost } from '@weir/core';
import type { Port } from './task/port.js';
import { Dispatcher } from './flow/dispatcher.js';
import { TaskHandle } from './flow/handle.js';
import { Intake } from './flow/intake.js';
import { Lifecycle } from './flow/lifecycle.js';
import { PoolLoad } from './flow/load.js';
import { Outcomes } from './flow/outcomes.js';
import { Parking } from './flow/parking.js';
import { Reports } from './flow/reports.js';
import { checkCostNames } from './gates/cost.js';
import type { KeyGates } from './gates/key.js';
import { Keys } from './gates/keys.js';
import { PoolGates } from './gates/pool-gates.js';
import { Attempts } from './running/attempts.js';
import { AttemptContext, type ContextServices } from './running/context.js';
import { Counts, State } from './task/counts.js';
import { Events } from './task/events.js';
import { Ids } from './task/ids.js';
import { extrasOf, IfFull, isSettled, type Job, type Key, Phase } from './task/job.js';
import type { PoolSettings } from './task/pool-settings.js';
import type { Feed, Status } from './task/status.js';
import { Steps } from './task/steps.js';
import { TurnClock } from './task/turn-clock.js';
import { Admission } from './waiting/admission.js';
import { KeyedLine } from './waiting/keyed-line.js';
import type { Borrower } from './waiting/lending-line.js';
import { type NewLine, PlainLine } from './waiting/line.js';
import { Queue } from './waiting/queue.js';

/** What `Pool` is a face on. */
export interface Parts {
  readonly port: Port;
  readonly events: Events;
  readonly ids: Ids;
  readonly gates: PoolGates;
  readonly keys: Keys;
  readonly attempts: Attempts;
  readonly intake: Intake;
  readonly lifecycle: Lifecycle;
  readonly reports: Reports;
  readonly sizes: { min: number; max: number };
  readonly jobs: Record<'blocked' | 'queued' | 'unbegun' | 'running', () => Job[]>;
  readonly handleOf: (job: Job) => TaskHandle;
  /** Call after changing `sizes`. */
  readonly resize: () => void;
}

/** Makes a pool's parts, and hands each what it uses. A part reaches a later one by a callback. */
export function assemble(settings: PoolSettings, borrower: Borrower | undefined): Parts {
  const { label, maxPerKey, order, perKey } = settings;
  const state = settings.paused ? 'paused' : 'running';
  const status: Status = { state, closing: undefined, cause: undefined };
  const sizes = { min: settings.minWorkers, max: settings.maxWorkers };
  const counts = new Counts();
  const deadlines = new Deadlines();
  const ids = new Ids();
  const feeds = new Set<Feed>();
  const roundFollowers: Port['roundFollowers'] = new Set();
  const steps = new Steps(() => dispatcher.next());
  const clock = new TurnClock(settings.timeSlice, steps.wake);
  const handleOf = (job: Job): TaskHandle =>
    (extrasOf(job).handle ??= new TaskHandle(forHandles, job)) as TaskHandle;
  const events = new Events(handleOf);

  const keyedLines: { refresh(key: Key): void }[] = [];
  const newLine: NewLine = (lineOrder, roomOf, among = 'priority') => {
    const byKey = order === 'fair' || order === 'least-busy';
    if (maxPerKey === Infinity && !byKey && !perKey) return new PlainLine(lineOrder);
    const line = new KeyedLine<never>(lineOrder, roomOf, among);
    keyedLines.push(line);
    return line;
  };
  const queue: Queue = new Queue(
    settings,
    counts,
    deadlines,
    steps,
    clock,
    newLine,
    borrower,
    (job) => outcomes.onQueueTimeout(job),
    (job) => admission.markReady(job),
  );
  const { line } = queue;
  const admission: Admission = new Admission(
    settings,
    counts,
    deadlines,
    newLine,
    line,
    (job) => dispatcher.openings(job),
    (job) => intake.onSubmitTimeout(job),
  );
  const blocked = admission.ready;

  // No spreads in what tasks read: each pool would get a new shape, and all would then run slower.
  const { wake } = steps;
  const onError = events.emitError;
  const emitScale = (key?: KeyGates): void =>
    steps.run(() => {
      key?.touch();
      const workers = gates.workers.live.size;
      const decision = key ? { ...key.decision, key: key.id } : gates.decision;
      events.emit('scale', { workers, ...decision }, true);
    });
  const gates: PoolGates = new PoolGates(
    {
      deadlines,
      wake,
      onError,
      counts,
      backlog: () => line.startable + counts.blocked,
      onScale: () => emitScale(),
      onNoWorkers: (error) => outcomes.settleAll(line.toArray(), State.Failed, error),
    },
    settings,
  );
  const keys: Keys = new Keys({
    deadlines,
    wake,
    onError,
    settings,
    pool: gates,
    backlogOf(key) {
      const lane = line.laneOf(key) ?? blocked.laneOf(key);
      return { size: lane?.size ?? 0, head: lane?.peek()?.settings };
    },
    onRoom(key) {
      for (const keyed of keyedLines) keyed.refresh(key);
    },
    onScale: emitScale,
  });

  const forContexts: ContextServices = {
    events,
    run: (fn, options, underWay) =>
      intake.run(fn, options, underWay ? IfFull.Enter : IfFull.Policy),
    park: (attempt, waiting) => parking.park(attempt, waiting),
    hold: (attempt, until) => attempts.hold(attempt, until),
    charge({ job, permits }, cost) {
      checkCostNames(cost, keys.routeOf(job).rateNames);
      steps.run(() => {
        job.key?.touch();
        for (const permit of permits) permit.charge?.(cost);
      });
    },
  };
  const attempts: Attempts = new Attempts(
    settings,
    counts,
    deadlines,
    events,
    (attempt) => new AttemptContext(forContexts, attempt),
  );

  const parking = new Parking(gates.workers, steps, keys, newLine);
  const outcomes: Outcomes = new Outcomes(
    status,
    counts,
    deadlines,
    events,
    ids,
    steps,
    queue,
    admission,
    attempts,
    parking,
  );
  attempts.listener = outcomes;
  // An earlier test or request may have taken timers with it, on which this job, or a caller that
  // waits for every job, depends. The round after this step then renews the waits at gates.
  const reviveTimers = (job?: Job): void => {
    if (!TimerHost.anyMayBeGone) return;
    for (const part of [clock, deadlines, attempts.gracePeriods, gates.workers]) part.revive();
    const met = job
      ? keys.routeOf(job).gates
      : [gates, ...keys.all.values()].flatMap((set) => set.all);
    for (const gate of met) gate.revive?.();
  };
  const intake: Intake = new Intake(
    settings,
    status,
    events,
    ids,
    steps,
    queue,
    admission,
    keys,
    outcomes,
    deadlines,
    reviveTimers,
  );
  const forHandles = { onError: settings.onError, ids, steps, queue, outcomes };
  const onRoundEnd = (): void => {
    if (roundFollowers.size > 0) tell(roundFollowers);
    if (feeds.size > 0) review(feeds);
    lifecycle.review();
  };
  const dispatcher: Dispatcher = new Dispatcher(
    status,
    counts,
    clock,
    line,
    blocked,
    gates,
    keys,
    attempts,
    parking,
    outcomes,
    settings.tasks,
    feeds,
    intake,
    onRoundEnd,
  );
  const reports = new Reports(status, counts, events, queue, blocked, gates, keys, dispatcher);

  const jobs: Parts['jobs'] = {
    blocked: () => admission.blockedJobs(),
    queued: () => queue.jobs(),
    unbegun: () => queue.unbegunJobs(),
    running() {
      const placed = [...gates.workers.live].map((worker) => worker.attempt);
      const running = [...placed, ...parking.parks.keys()]
        .filter((attempt) => attempt?.phase === Phase.Running)
        .map((attempt) => attempt!.job);
      const { judged } = outcomes;
      return judged?.state === State.Running ? [...running, judged] : running;
    },
  };
  const resize = (): void =>
    steps.run(() => {
      gates.resize(sizes.min, sizes.max);
      keys.resize(sizes.max);
      gates.workers.resize(status.closing ? 0 : sizes.min, sizes.max);
      tell([...port.sizeFollowers]);
    });
  const dispose = (): Promise<void> => {
    gates.scaling?.stop();
    keys.close();
    clock.stop();
    return gates.workers.close();
  };
  const lifecycle: Lifecycle = new Lifecycle(
    label,
    status,
    counts,
    deadlines,
    events,
    steps,
    feeds,
    attempts,
    parking,
    outcomes,
    jobs,
    reviveTimers,
    resize,
    dispose,
  );

  const port: Port = {
    status,
    defaults: settings.tasks,
    keepOrder: settings.keepOrder,
    feeds,
    sizeFollowers: new Set(),
    roundFollowers,
    load: new PoolLoad(gates, line, dispatcher),
    newJob: (fn, options) => intake.newJob(fn, options),
    offer: (job, ifFull) => intake.offer(job, ifFull),
    cancel(unwanted, reason) {
      const unsettled = unwanted.filter((job) => !isSettled(job));
      outcomes.settleAll(unsettled, State.Cancelled, reason);
    },
    step: (change) => steps.run(change),
    emitError: events.emitError,
  };
  return {
    port,
    events,
    ids,
    gates,
    keys,
    attempts,
    intake,
    lifecycle,
    reports,
    sizes,
    jobs,
    handleOf,
    resize,
  };
}

function tell(followers: Iterable<{ onChange(): void }>): void {
  for (const follower of followers) follower.onChange();
}

function review(feeds: Iterable<Feed>): void {
  for (const feed of feeds) feed.review();
}
