import * as core from '@weir/core';
import { expect, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';

const { CircuitOpenError, ClosedError, ThreadError, TimeoutError, WeirError } = core;

const KINDS = [
  ['TimeoutError', 'WEIR_TIMEOUT', true],
  ['CircuitOpenError', 'WEIR_CIRCUIT_OPEN', true],
  ['ClosedError', 'WEIR_CLOSED', false],
  ['QueueFullError', 'WEIR_QUEUE_FULL', false],
  ['CancelledError', 'WEIR_CANCELLED', false],
  ['ThreadError', 'WEIR_THREAD', true],
];
const NAMES = KINDS.map(([name]) => name);

test.each(KINDS)(
  '%s has its name, code and cause, and is no other kind',
  (name, code, retryable) => {
    const error = new core[name]('message', { cause: 'why' });
    expect(error).toMatchObject({ name, code, retryable, message: 'message', cause: 'why' });
    expect([error instanceof WeirError, error instanceof Error]).toEqual([true, true]);
    expect(NAMES.filter((other) => error instanceof core[other])).toEqual([name]);
  },
);

test('errors carry their details, and no cause unless given one', () => {
  const open = new CircuitOpenError(undefined, { retryAfter: 250 });
  expect([open.retryAfter, 'cause' in open]).toEqual([250, false]);
  const options = { exitCode: 3, retryable: false };
  expect(new ThreadError('cannot load', options)).toMatchObject(options);
});

test('a matching code or name does not make a Weir error', () => {
  const lookalike = Object.assign(new Error(), { code: 'WEIR_TIMEOUT', name: 'TimeoutError' });
  for (const value of [lookalike, null, undefined, 'WEIR_TIMEOUT', 0]) {
    expect([value instanceof WeirError, value instanceof TimeoutError]).toEqual([false, false]);
  }
});

test("a user's subclass matches its own instances only", () => {
  class SlowDisk extends TimeoutError {}
  class SlowNetwork extends TimeoutError {}
  const kinds = [SlowDisk, SlowNetwork, TimeoutError, ClosedError, WeirError];
  expect(kinds.filter((Kind) => new SlowDisk() instanceof Kind)).toEqual([
    SlowDisk,
    TimeoutError,
    WeirError,
  ]);
  expect(new TimeoutError() instanceof SlowDisk).toBe(false);
});

test('instanceof holds across the ESM and CJS builds, for subclasses too', async () => {
  const { stdout, stderr } = await runScript(
    'core',
    `import { createRequire } from 'node:module';
     import * as esm from '@weir/core';
     const cjs = createRequire(process.cwd() + '/')('@weir/core');
     const names = ${JSON.stringify(NAMES)};
     const kindsIn = (build, error) => [...names, 'WeirError'].filter((n) => error instanceof build[n]);
     class Custom extends cjs.ClosedError {}
     console.log(JSON.stringify({
       separate: esm.WeirError !== cjs.WeirError,
       toCjs: names.map((name) => kindsIn(cjs, new esm[name]())),
       toEsm: names.map((name) => kindsIn(esm, new cjs[name]())),
       custom: kindsIn(esm, new Custom()),
       baseIsCustom: new esm.ClosedError() instanceof Custom,
     }));`,
  );
  expect(stderr).toBe('');
  const matches = NAMES.map((name) => [name, 'WeirError']);
  expect(JSON.parse(stdout)).toEqual({
    separate: true,
    toCjs: matches,
    toEsm: matches,
    custom: ['ClosedError', 'WeirError'],
    baseIsCustom: false,
  });
});
