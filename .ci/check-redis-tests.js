// Fails unless every test that needs Redis ran. Usage: node .ci/check-redis-tests.js <vitest's JSON report>
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const { testResults } = JSON.parse(readFileSync(process.argv[2], 'utf8'));

for (const path of [
  'test/redis.test.ts',
  'packages/redis/test',
  'packages/resque/test',
  'packages/bullmq/test',
]) {
  const tests = testResults
    .filter((file) => file.name.startsWith(resolve(path)))
    .flatMap((file) => file.assertionResults);
  const passed = tests.filter((test) => test.status === 'passed').length;
  if (passed > 0 && passed === tests.length) continue;
  console.error(`The Redis tests must all run, but ${passed} of ${tests.length} did in ${path}.`);
  process.exitCode = 1;
}
