import * as fc from 'fast-check';
import { runSchedule } from './run.js';

const seeds = fc.noShrink(fc.noBias(fc.integer()));

/** Shrinking drops options and steps. A step is a seed, from which the model makes its choices. */
function schedules(model) {
  const settings = Object.entries(model.options).flatMap(([name, values]) =>
    values.map((value) => [name, value]),
  );
  const maxLength = Math.ceil(Object.keys(model.options).length * (model.density ?? 2));
  return fc.noBias(
    fc.record({
      options: fc.array(fc.constantFrom(...settings), { maxLength, size: 'max' }),
      mix: seeds,
      steps: fc.array(seeds, { maxLength: 64, size: 'max' }),
    }),
  );
}

/** Runs `runs` schedules. Throws at a failure, with the trace of the shortest schedule that has one. */
export async function explore(name, model, { seed, runs, path }) {
  const property = fc.asyncProperty(
    schedules(model),
    async (schedule) => (await runSchedule(model, schedule)) === undefined,
  );
  const result = await fc.check(property, { seed, numRuns: runs, ...(path && { path }) });
  if (!result.failed) return result.numRuns;

  const [schedule] = result.counterexample;
  const trace = [];
  const failure = await runSchedule(model, schedule, trace);
  const [run] = result.counterexamplePath.split(':');
  const report = [
    `${name}: ${failure}`,
    `Replay: npm run test:deep -- --model ${name} --seed ${seed} --path ${run}`,
    `Options: ${schedule.options.map(([key, value]) => `${key}=${value}`).join(' ')}`,
    ...trace.filter((line, index) => line !== trace[index - 1]),
  ];
  throw new Error(report.join('\n'));
}
