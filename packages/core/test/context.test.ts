import { AsyncLocalStorage } from 'node:async_hooks';
import { captureContext, runInContext } from '@weir/core';
import { expect, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';

const storage = new AsyncLocalStorage();

test('a function sees the captured store, across its awaits too', async () => {
  const context = storage.run('captured', captureContext);
  const read = async (argument) => [argument, await storage.getStore(), storage.getStore()];
  const seen = await storage.run('caller', () => runInContext(context, read, 'argument'));
  expect(seen).toEqual(['argument', 'captured', 'captured']);
});

test("a context captured outside any store hides the caller's", () => {
  const context = captureContext();
  expect(
    storage.run('caller', () => runInContext(context, () => storage.getStore())),
  ).toBeUndefined();
});

test("a throw passes through, and the caller's store comes back", () => {
  const context = storage.run('captured', captureContext);
  storage.run('caller', () => {
    expect(() => runInContext(context, JSON.parse, '{')).toThrow(SyntaxError);
    expect(storage.getStore()).toBe('caller');
  });
});

test('where the runtime has no async context, functions still run', async () => {
  const { stdout, stderr } = await runScript(
    'core',
    `delete process.getBuiltinModule;
     const { captureContext, runInContext } = await import('@weir/core');
     console.log(typeof captureContext(), runInContext(captureContext(), (word) => word, 'ran'));`,
  );
  expect(stdout, stderr).toBe('undefined ran');
});
