import { retry, RetryBudget } from '@weir/retry';
import { expect, test, vi } from 'vitest';
import { advance, flush, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

function deposit(budget, calls) {
  for (let call = 0; call < calls; call++) budget.deposit();
}

function drain(budget) {
  let retries = 0;
  while (budget.tryWithdraw()) retries++;
  return retries;
}

/** Calls a dead service 1,000 times a second for three seconds. */
async function attemptsPerCall(budget) {
  const down = new Error('down');
  const calls = [];
  let attempts = 0;
  const service = () => {
    attempts++;
    throw down;
  };
  for (let step = 0; step < 400; step++) {
    for (let n = 0; n < 10 && step < 300; n++)
      calls.push(retry(service, { budget, backoff: 10 }).catch((error) => error));
    await flush();
    vi.advanceTimersByTime(10);
  }
  expect(new Set(await Promise.all(calls))).toEqual(new Set([down]));
  return attempts / calls.length;
}

test('with a service fully down, a shared budget holds attempts near 1.1 times the calls, against 4', async () => {
  expect(await attemptsPerCall(undefined)).toBe(4);
  const budgeted = await attemptsPerCall(new RetryBudget());
  expect(budgeted).toBeGreaterThanOrEqual(1.1);
  expect(budgeted).toBeLessThan(1.12);
});

test('every tenth call earns exactly one retry', () => {
  const budget = new RetryBudget({ minPerSecond: 0 });
  for (let round = 0; round < 100; round++) {
    deposit(budget, 9);
    expect(budget.tryWithdraw()).toBe(false);
    deposit(budget, 1);
    expect(budget.available).toBe(1);
    expect(drain(budget)).toBe(1);
  }
});

test('calls that succeed earn retries too', async () => {
  const budget = new RetryBudget({ ratio: 0.5, minPerSecond: 0 });
  for (let call = 0; call < 4; call++) await retry(() => 'fine', { budget });
  expect(budget.available).toBe(2);
});

test('a quiet client gets minPerSecond, which does not pile up', async () => {
  const budget = new RetryBudget();
  expect(drain(budget)).toBe(10);
  await advance(300);
  expect(drain(budget)).toBe(3);
  await advance(3_600_000);
  expect(drain(budget)).toBe(10);
});

test('a rate below one a second still adds up to a retry', async () => {
  const budget = new RetryBudget({ minPerSecond: 0.25 });
  expect(drain(budget)).toBe(1);
  await advance(3999);
  expect(drain(budget)).toBe(0);
  await advance(1);
  expect(drain(budget)).toBe(1);
});

test('a long healthy spell saves only its last ten seconds', async () => {
  const budget = new RetryBudget({ minPerSecond: 0 });
  for (let second = 0; second < 60; second++) {
    await advance(1000);
    deposit(budget, 100);
  }
  expect(budget.available).toBe(100);
  await advance(10_000);
  expect(budget.available).toBe(0);
});

test('the oldest earnings are spent first, and their expiry leaves no debt', async () => {
  const budget = new RetryBudget({ ratio: 1, minPerSecond: 0 });
  deposit(budget, 1);
  await advance(5000);
  deposit(budget, 1);
  expect(budget.tryWithdraw()).toBe(true);
  await advance(6000);
  expect(drain(budget)).toBe(1);
});
