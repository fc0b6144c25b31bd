import { quantile } from '../../harness/summarize.js';
import { type Finding, milliseconds, percent } from '../finding.js';
import { runShedding } from './trial.js';

// Few enough requests that the service is the bottleneck, and not this process's CPU.
// The warm-up covers the search that adaptive() starts with.
const LOAD = { slots: 6, serviceTime: 50, overload: 3, warmUp: 4000, window: 5000 };

export async function measure(): Promise<Finding> {
  const { use, answered, shed } = await runShedding(LOAD);
  const latencies = [quantile(answered, 0.5), quantile(answered, 0.99), quantile(shed, 0.99)];
  return {
    method: `A service runs ${LOAD.slots} calls of ${LOAD.serviceTime} ms at once, and queues the rest. Requests arrive at random, and are counted for ${LOAD.window / 1000} s after the first ${LOAD.warmUp / 1000} s.`,
    table: [
      ['Load', 'Capacity used', 'Answers, p50', 'Answers, p99', 'Refusals, p99'],
      [`${LOAD.overload}× capacity`, percent(use), ...latencies.map(milliseconds)],
    ],
    verdicts: [],
  };
}
