import { nextTurn } from '@weir/core';
import { afterEach, expect, test, vi } from 'vitest';
import { flush } from '../../../test/support/index.js';

afterEach(() => vi.unstubAllGlobals());

test.each([
  ['with setImmediate', setImmediate],
  ['without setImmediate', undefined],
])('%s, a callback runs after promise callbacks unless cancelled', async (_, available) => {
  vi.stubGlobal('setImmediate', available);
  const order = [];
  const cancel = nextTurn(() => order.push('cancelled'));
  const turn = new Promise((resolve) => nextTurn(() => resolve(order.push('turn'))));
  cancel();
  await flush();
  order.push('promises');
  await turn;
  expect(order).toEqual(['promises', 'turn']);
});
