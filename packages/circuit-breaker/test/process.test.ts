import { expect, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';

const withOpenBreaker = (cooldown, rest) =>
  runScript(
    'circuit-breaker',
    `import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
    const breaker = new CircuitBreaker({ trip: consecutive(1), cooldown: ${cooldown} });
    breaker.on('state', () => {});
    breaker.tryAcquire().failure();
    ${rest}`,
  );

test.concurrent('a listener and an abandoned wait do not hold the process open', async () => {
  const rest = `await breaker.ready({ timeout: 5 }).catch((error) => console.log(error.name));`;
  expect(await withOpenBreaker(1e9, rest)).toMatchObject({ code: 0, stdout: 'TimeoutError' });
});

test.concurrent('a pending ready() holds the process open', async () => {
  const rest = `await breaker.ready(); console.log(breaker.state);`;
  expect(await withOpenBreaker(50, rest)).toMatchObject({ code: 0, stdout: 'half-open' });
});

test.concurrent('a policy from the CommonJS build works in the ES module build', async () => {
  const { stdout } = await runScript(
    'circuit-breaker',
    `import { createRequire } from 'node:module';
    import { CircuitBreaker } from '@weir/circuit-breaker';
    const { consecutive } = createRequire(import.meta.url)('@weir/circuit-breaker');
    const breaker = new CircuitBreaker({ trip: consecutive(1) });
    breaker.tryAcquire().failure();
    console.log(breaker.state);`,
  );
  expect(stdout).toBe('open');
});
