// Runs many random schedules. See docs/testing.md.
import { parseArgs } from 'node:util';
import { explore } from './harness/explore.js';
import { models } from './models/index.js';

const { values } = parseArgs({
  options: {
    model: { type: 'string', multiple: true },
    runs: { type: 'string', default: '1000000' },
    seed: { type: 'string', default: String(Date.now() % 2 ** 31) },
    path: { type: 'string' },
  },
});

function misuse(message) {
  console.error(message);
  process.exit(2);
}

const names = values.model ?? Object.keys(models);
for (const name of names) {
  if (!Object.hasOwn(models, name)) {
    misuse(`Unknown model "${name}". The models are ${Object.keys(models).join(', ')}.`);
  }
}
for (const option of ['runs', 'seed']) {
  if (!/^\d+$/.test(values[option])) {
    misuse(`--${option} must be a whole number, got "${values[option]}"`);
  }
}

const seed = Number(values.seed);
const shares = names.reduce((sum, name) => sum + models[name].share, 0);
let passed = 0;
console.log(`Seed ${seed}`);
for (const name of names) {
  const runs = values.path ? 1 : Math.ceil((Number(values.runs) * models[name].share) / shares);
  const begun = performance.now();
  try {
    passed += await explore(name, models[name], { seed, runs, path: values.path });
    console.log(`${name}: ${runs} passed in ${((performance.now() - begun) / 1000).toFixed(1)} s`);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
console.log(`${passed} schedules passed${process.exitCode ? ', and some failed' : ''}`);
