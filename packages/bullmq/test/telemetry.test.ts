import { context, propagation, SpanStatusCode, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { instrument } from '@weir/otel';
import { Pool } from '@weir/pool';
import { DelayedError, Queue, Worker } from 'bullmq';
import { BullMQOtel } from 'bullmq-otel';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { hasRedis } from '../../../test/support/redis.js';
import { until, useQueues } from './support.js';

const exporter = new InMemorySpanExporter();
const spanProcessors = [new SimpleSpanProcessor(exporter)];
trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors }));
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
propagation.setGlobalPropagator(new W3CTraceContextPropagator());
const tracer = trace.getTracer('test');
const telemetry = new BullMQOtel();

const spans = (operation) =>
  exporter.getFinishedSpans().filter(({ name }) => name.split(' ')[0] === operation);

/** The first words of the names of a span and all its descendants. */
function tree(span) {
  const { spanId } = span.spanContext();
  const children = exporter
    .getFinishedSpans()
    .filter((child) => child.parentSpanContext?.spanId === spanId);
  const name =
    span.name.split(' ')[0] + (span.events.some((event) => event.name === 'exception') ? '!' : '');
  return children.length === 0 ? name : `${name}(${children.map(tree).sort().join(' ')})`;
}

async function handler(job) {
  tracer.startSpan('query').end();
  if (job.name === 'fails') throw new Error('no');
  if (job.name === 'delays' && job.attemptsStarted === 1) {
    await job.moveToDelayed(Date.now(), job.token);
    throw new DelayedError();
  }
}

describe.skipIf(!hasRedis)("with BullMQ's telemetry", () => {
  const newQueue = useQueues();
  beforeEach(() => exporter.reset());

  /** Adds three jobs, calls `work` under an unrelated span, and gives each job's trace. */
  async function tracesOf(work) {
    exporter.reset();
    const q = newQueue();
    const producer = new Queue(q.name, { connection: q.connection, telemetry });
    onTestFinished(() => producer.close());
    for (const name of ['succeeds', 'fails', 'delays']) await producer.add(name, {});
    tracer.startActiveSpan('startup', () => work(q));
    await until(() => expect(spans('process')).toHaveLength(4));
    return spans('add').map(tree);
  }

  test("each job is in its producer's trace, as with BullMQ's own worker", async () => {
    const theirs = await tracesOf(({ name, connection }) => {
      const worker = new Worker(name, handler, { connection, telemetry });
      onTestFinished(() => worker.close());
    });
    const ours = await tracesOf((q) => q.consume(handler, { source: { telemetry } }));
    expect(ours).toEqual(theirs);
    expect(ours.slice(0, 2)).toEqual(['add(process(complete query))', 'add(process!(fail query))']);
  });

  test("a pool's attempt is between the job and its work, and putting a job off is no error", async () => {
    const pool = new Pool();
    onTestFinished(instrument(pool));
    expect(await tracesOf((q) => pool.consume(q.open({ telemetry }), handler))).toEqual([
      'add(process(complete run(query)))',
      'add(process!(fail run!(query)))',
      'add(process(complete run(query)) process(run(query)))',
    ]);
    const outcomes = spans('run').map(({ attributes, status }) => [
      attributes['weir.outcome'],
      status.code,
    ]);
    expect(outcomes).toContainEqual(['deferred', SpanStatusCode.UNSET]);
  });

  test('a job with metadata that cannot be read still runs', async () => {
    const q = newQueue();
    await q.fill(1, { telemetry: { metadata: 'not JSON' } });
    const { errors } = q.consume(handler, { source: { telemetry } });
    await until(() => expect(spans('process').map(tree)).toEqual(['process(complete query)']));
    expect(errors).toEqual([]);
  });
});
