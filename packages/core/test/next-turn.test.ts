import { nextTurn } from '@weir/core';
import { afterEach, expect, test, vi } from 'vitest';
import { flush } from '../../../test/support/index.js';

afterEach(() => vi.unstubAllGlobals());

test.each([
  ['with setImmediate', []],
  ['without setImmediate', ['setImmediate']],
  ['without MessageChannel too', ['setImmediate', 'MessageChannel']],
])('%s, a callback runs after promise callbacks unless cancelled', async (_, missing) => {
  for (const name of missing) vi.stubGlobal(name, undefined);
  const order = [];
  const cancel = nextTurn(() => order.push('cancelled'));
  const turn = new Promise((resolve) => nextTurn(() => resolve(order.push('turn'))));
  cancel();
  await flush();
  order.push('promises');
  await turn;
  expect(order).toEqual(['promises', 'turn']);
});
