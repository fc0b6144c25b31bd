import {
  context,
  type Counter,
  type Histogram,
  type Span,
  trace,
  type Tracer,
} from '@opentelemetry/api';
import { CircuitOpenError, now } from '@weir/core';
import { endSpan, type Outcome } from './outcome.js';
import type { Scope } from './scope.js';
import type { PoolLike, RetryEvent, StartEvent, TaskLike } from './targets.js';

/** A task between attempts. */
interface Waiting {
  /** When it could first have started. */
  since: number;
  attempts: number;
  lastError: unknown;
}

interface Running {
  since: number;
  span: Span;
}

/** Follows a pool's tasks through its events, timing and tracing each attempt. */
export class AttemptRecorder {
  readonly #scope: Scope;
  readonly #tracer: Tracer;
  readonly #waitTimes: Histogram;
  readonly #runTimes: Histogram;
  readonly #refused: Counter;
  readonly #waiting = new WeakMap<TaskLike, Waiting>();
  readonly #running = new Map<TaskLike, Running>();

  constructor(pool: PoolLike, scope: Scope, tracer: Tracer) {
    this.#scope = scope;
    this.#tracer = tracer;
    this.#waitTimes = scope.durations('wait.duration', 'Time that an attempt waited to start');
    this.#runTimes = scope.durations(
      'run.duration',
      'Time from the start of an attempt to its outcome',
    );
    this.#refused = scope.counter(
      'attempt.refused',
      '{attempt}',
      'Attempts that met an open circuit',
    );
    // Nobody saw these arrive, so their first wait is not known.
    for (const task of pool.tasks()) if (task.status === 'queued') this.#onQueued(task, NaN);
    scope.onClose(
      pool.on('queued', ({ task }) => this.#onQueued(task, now())),
      pool.on('started', (event) => this.#onStarted(event)),
      pool.on('retry', (event) => this.#onRetry(event)),
      pool.on('succeeded', ({ task }) => this.#onEnd(task, 'succeeded')),
      pool.on('failed', ({ task, error }) => this.#onEnd(task, 'failed', error)),
      pool.on('cancelled', ({ task }) => this.#onEnd(task, 'cancelled')),
      () => {
        for (const { span } of this.#running.values()) span.end();
        this.#running.clear();
      },
    );
    if (pool.intercept)
      scope.onClose(pool.intercept(({ task }, run) => this.#underSpan(task, run)));
  }

  /** The pool says that an attempt has started before it runs it, so the span is there. */
  #underSpan<T>(task: TaskLike, run: () => T): T {
    const span = this.#running.get(task)?.span;
    return span ? context.with(trace.setSpan(context.active(), span), run) : run();
  }

  #onQueued(task: TaskLike, since: number): void {
    this.#waiting.set(task, { since, attempts: 0, lastError: undefined });
  }

  #onStarted({ task, attempt, workerId }: StartEvent): void {
    // An earlier listener has cancelled it, so its function will not be called.
    if (task.status !== 'running') return;
    const time = now();
    const waited = time - (this.#waiting.get(task)?.since ?? NaN);
    this.#waiting.delete(task);
    if (!Number.isNaN(waited)) {
      this.#waitTimes.record(Math.max(0, waited) / 1000, this.#scope.attributes);
    }
    const span = this.#startSpan(task, attempt).setAttribute('weir.worker.id', workerId);
    this.#running.set(task, { since: time, span });
  }

  #onRetry({ task, error, attempt, delay }: RetryEvent): void {
    this.#onEnd(task, 'failed', error);
    this.#waiting.set(task, { since: now() + delay, attempts: attempt, lastError: error });
  }

  #onEnd(task: TaskLike, outcome: Outcome, error?: unknown): void {
    const running = this.#running.get(task);
    const waiting = this.#waiting.get(task);
    this.#running.delete(task);
    this.#waiting.delete(task);
    if (running) {
      const attributes = { ...this.#scope.attributes, ...endSpan(running.span, outcome, error) };
      this.#runTimes.record((now() - running.since) / 1000, attributes);
    } else if (waiting && error instanceof CircuitOpenError && error !== waiting.lastError) {
      // A refused attempt never starts. The same error again is only the retry's deadline passing.
      this.#refused.add(1, this.#scope.attributes);
      endSpan(this.#startSpan(task, waiting.attempts + 1), outcome, error);
    }
  }

  /** The pool starts and refuses attempts in the submitter's context, which gives the parent. */
  #startSpan(task: TaskLike, attempt: number): Span {
    return this.#tracer.startSpan(`run ${this.#scope.name}`, {
      attributes: {
        ...this.#scope.attributes,
        'weir.task.id': task.id,
        'weir.task.priority': task.priority,
        'weir.task.attempt': attempt,
      },
    });
  }
}
