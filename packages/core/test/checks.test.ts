import * as core from '@weir/core';
import { describe, expect, test } from 'vitest';

const { checkDuration, checkKeys, optional } = core;

// The check, its extra arguments, and values that pass, give RangeError and give TypeError.
test.each([
  ['checkNumber', [0, 1], [0, 0.5, 1], [-0.1, 1.1, NaN], ['1', null]],
  ['checkDuration', [], [0, 0.5, 2 ** 40, Infinity], [-1, NaN], ['5', 5n, undefined]],
  ['checkInterval', [], [0.5, Infinity], [0, -1, NaN], ['5', undefined]],
  ['checkInteger', [1], [1, 7], [0, 1.5, Infinity, NaN], ['1']],
  ['checkLimit', [0], [0, 7, Infinity], [-1, 1.5, -Infinity, NaN], [null]],
  ['checkFinite', [], [-2.5, 0], [Infinity, NaN], ['1']],
  ['checkBoolean', [], [true, false], [], [0, 'true']],
  ['checkString', [], ['', 'a'], [], [1, Symbol('a')]],
  ['checkFunction', [], [() => {}], [], [{}, undefined]],
  ['checkObject', [], [{}, Object.create(null)], [], [null, [], 1]],
  ['checkChoice', [['a', 'b']], ['a', 'b'], ['c'], [1]],
  ['checkSignal', [], [AbortSignal.abort()], [], [null, { aborted: false }, new AbortController()]],
])(
  '%s returns good values and names the option for bad ones',
  (name, rest, good, outside, mistyped) => {
    const check = (value) => core[name]('size', value, ...rest);
    for (const value of good) expect(check(value)).toBe(value);
    for (const value of outside) expect(() => check(value)).toThrow(RangeError);
    for (const value of mistyped) expect(() => check(value)).toThrow(TypeError);
    for (const value of [...outside, ...mistyped])
      expect(() => check(value)).toThrow(/^size must be .+, got .+/);
  },
);

test.each([
  [-1, '-1'],
  ['5', '"5"'],
  [5n, '5n'],
  [[5], 'an array'],
  [Object.create(null), 'an object'],
  [() => 5, 'a function'],
])('the message gives the range and the value (%#)', (value, shown) => {
  expect(() => checkDuration('delay', value)).toThrow(
    `delay must be a number of milliseconds from 0 to Infinity, got ${shown}`,
  );
});

test('only undefined makes an option absent', () => {
  expect([undefined, 0].map((value) => optional(checkDuration, 'delay', value))).toEqual([
    undefined,
    0,
  ]);
  expect(() => optional(checkDuration, 'delay', null)).toThrow(TypeError);
});

describe('checkKeys', () => {
  const check = (options) =>
    checkKeys('Pool', options, ['minWorkers', 'maxWorkers', 'retry'], {
      concurrency: 'maxWorkers',
    });

  test('known keys and undefined values pass', () => {
    expect(() => check({ retry: 1, other: undefined })).not.toThrow();
  });

  test.each([
    ['concurrency', 'Did you mean "maxWorkers"?'],
    ['maxworker', 'Did you mean "maxWorkers"?'],
    ['maxworkers', 'Did you mean "maxWorkers"?'],
    ['maxWrkrs', 'Did you mean "maxWorkers"?'],
    ['mniWorkerz', 'Did you mean "minWorkers"?'],
    ['retyr', 'Did you mean "retry"?'],
    ['colour', 'The options are minWorkers, maxWorkers, retry.'],
    ['constructor', 'The options are minWorkers, maxWorkers, retry.'],
  ])('%s is refused with a hint', (key, hint) => {
    expect(() => check({ [key]: 1 })).toThrow(
      new TypeError(`Unknown Pool option "${key}". ${hint}`),
    );
  });

  test('options must be an object', () => {
    expect(() => check(4)).toThrow('Pool options must be an object, got 4');
  });
});

describe('checkWait', () => {
  const keys = core.waitKeys(['weight'], { cost: 'weight' });

  test.each([
    ['timeOut', 'timeout'],
    ['timout', 'timeout'],
    ['timeoutMs', 'timeout'],
    ['singal', 'signal'],
    ['Signal', 'signal'],
    ['abortSignal', 'signal'],
    ['wieght', 'weight', keys],
    ['cost', 'weight', keys],
  ])('%s is refused in favour of %s', (key, meant, own = undefined) => {
    expect(() => core.checkWait({ [key]: 5 }, own)).toThrow(
      new TypeError(`Unknown option "${key}". Did you mean "${meant}"?`),
    );
  });

  test.each([
    { height: 1, single: 1, timer: 1, attempt: 1, constructor: 1, '': 1 },
    { timout: undefined },
    { cost: 90, weight: 1 },
  ])('keys that are no mistake pass: %o', (options) => {
    expect(() => core.checkWait(options, keys)).not.toThrow();
  });
});
