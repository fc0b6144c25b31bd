import { expect, test } from 'vitest';
import { explore } from './harness/explore.js';
import { models } from './models/index.js';

const SEED = 1;
const RUNS_PER_SHARE = 100;

test.each(Object.keys(models))(
  '%s keeps its promises under random schedules',
  async (name) => {
    const runs = models[name].share * RUNS_PER_SHARE;
    expect(await explore(name, models[name], { seed: SEED, runs })).toBe(runs);
  },
  300_000,
);
