import { context } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { AggregationTemporality, MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { instrument } from '@weir/otel';

context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());

class OnDemandReader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

/** The real SDK, with providers of the test's own. */
export function newTelemetry(temporality = AggregationTemporality.CUMULATIVE) {
  const reader = new OnDemandReader({ aggregationTemporalitySelector: () => temporality });
  const exporter = new InMemorySpanExporter();
  const meter = new MeterProvider({ readers: [reader] }).getMeter('test');
  const spanProcessors = [new SimpleSpanProcessor(exporter)];
  const tracer = new BasicTracerProvider({ spanProcessors }).getTracer('test');

  async function metrics() {
    const { resourceMetrics, errors } = await reader.collect();
    if (errors.length > 0) throw errors[0];
    return resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics);
  }

  return {
    metrics,
    tracer,
    watch: (target, name) => instrument(target, { name, meter, tracer }),
    spans: () => exporter.getFinishedSpans().filter(({ name }) => name.startsWith('run ')),
    /** Calls `fn` under a new span, and gives that span's id. */
    under: (fn) => tracer.startActiveSpan('request', (span) => (fn(), span.spanContext().spanId)),
    /** Every data point, by its metric's name and its attributes' values. */
    async read() {
      const points = (await metrics()).flatMap(({ descriptor, dataPoints }) =>
        dataPoints.map(({ attributes, value }) => [
          [descriptor.name, ...Object.values(attributes)].join(' '),
          typeof value === 'number' ? value : { count: value.count, sum: value.sum },
        ]),
      );
      return Object.fromEntries(points);
    },
  };
}

export const never = () => new Promise(() => {});
export const lasting = (ms) => () => new Promise((resolve) => setTimeout(resolve, ms));
export const failing = () => Promise.reject(new RangeError('out of range'));
