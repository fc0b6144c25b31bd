import { once } from 'node:events';
import { createServer } from 'node:http';
import { metrics } from '@opentelemetry/api';
import { PrometheusExporter } from '@opentelemetry/exporter-prometheus';
import { MeterProvider } from '@opentelemetry/sdk-metrics';
import { CircuitBreaker } from '@weir/circuit-breaker';
import { instrument } from '@weir/otel';
import { Pool } from '@weir/pool';
import { expect, onTestFinished, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';

test('a scrape of the global provider shows gauges, counters and histograms', async () => {
  const exporter = new PrometheusExporter({ preventServerStart: true, withoutScopeInfo: true });
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [exporter] }));
  const server = createServer((request, response) =>
    exporter.getMetricsRequestHandler(request, response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const scrape = async () => (await fetch(`http://127.0.0.1:${server.address().port}`)).text();

  const breaker = new CircuitBreaker();
  const pool = new Pool({ name: 'say "hi"', maxWorkers: 4, breaker, whenOpen: 'hold' });
  instrument(pool);
  instrument(breaker, { name: 'api' });
  await Promise.allSettled([pool.run(() => 1), pool.run(() => 2), pool.run(() => JSON.parse(''))]);

  const name = String.raw`weir_pool_name="say \"hi\""`;
  expect((await scrape()).split('\n')).toEqual(
    expect.arrayContaining([
      '# TYPE weir_pool_worker_limit gauge',
      `weir_pool_worker_limit{${name}} 4`,
      '# TYPE weir_pool_task_finished_total counter',
      `weir_pool_task_finished_total{${name},weir_outcome="succeeded"} 2`,
      '# TYPE weir_pool_wait_duration histogram',
      `weir_pool_wait_duration_bucket{${name},le="300"} 3`,
      `weir_pool_run_duration_count{${name},weir_outcome="failed",error_type="SyntaxError"} 1`,
      'weir_circuit_breaker_status{weir_circuit_breaker_name="api",weir_circuit_breaker_state="closed"} 1',
    ]),
  );
});

test('with no SDK it does nothing, and holds no process open', async () => {
  const script = `
    import { instrument } from '@weir/otel';
    import { Pool } from '@weir/pool';
    const pool = new Pool();
    instrument(pool);
    console.log(await pool.run(() => 'ran'));`;
  expect(await runScript('otel', script)).toEqual({ code: 0, stdout: 'ran', stderr: '' });
});
