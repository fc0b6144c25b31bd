import {
  type Job,
  type Span,
  SpanKind,
  type Telemetry,
  TelemetryAttributes,
  type Worker,
} from 'bullmq';

/** The span that BullMQ's own worker gives a job, in its producer's trace. */
export class ProcessSpan {
  readonly #telemetry: Telemetry;
  readonly #job: Job;
  readonly #span: Span;
  readonly #context: unknown;

  constructor(telemetry: Telemetry, worker: Worker, job: Job) {
    const parent = producerContext(telemetry, job);
    this.#telemetry = telemetry;
    this.#job = job;
    this.#span = telemetry.tracer.startSpan(
      `process ${worker.name}`,
      { kind: SpanKind.CONSUMER },
      parent,
    );
    this.#context = this.#span.setSpanOnContext(parent);
    this.#span.setAttributes({
      [TelemetryAttributes.QueueName]: worker.name,
      [TelemetryAttributes.QueueOperation]: 'process',
      [TelemetryAttributes.WorkerId]: worker.id,
      [TelemetryAttributes.WorkerName]: worker.opts.name,
      [TelemetryAttributes.JobId]: job.id,
      [TelemetryAttributes.JobName]: job.name,
    });
  }

  /** Calls `fn` with this as the active span. */
  enter<T>(fn: () => T): T {
    return this.#telemetry.contextManager.with(this.#context, fn);
  }

  recordFailure(error: Error): void {
    this.#span.recordException(error);
  }

  end(): void {
    this.#span.setAttribute(TelemetryAttributes.JobAttemptsMade, this.#job.attemptsMade);
    this.#span.end();
  }
}

function producerContext({ contextManager }: Telemetry, job: Job): unknown {
  const active: unknown = contextManager.active();
  const metadata = job.opts.telemetry?.metadata;
  try {
    return metadata ? contextManager.fromMetadata(active, metadata) : active;
  } catch {
    // Metadata from another kind of telemetry costs the job its parent, not its run.
    return active;
  }
}
