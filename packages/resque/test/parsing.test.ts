import { Pool } from '@weir/pool';
import { ResqueClient, ResqueWorker } from '@weir/resque';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../test/support/index.js';
import { parseFlags } from '../src/cli/flags.js';
import { parseJson, stringifyJson } from '../src/format/json.js';
import { planQueues, selectQueues } from '../src/worker/queues.js';

test('only integers past 2^53 become bigint, and never text that looks like one', () => {
  const text = String.raw`[9007199254740991,9007199254740992,-9223372036854775808,0.12345678901234567,
    12345678901234567e1,"12345678901234567890","\"12345678901234567890","\\",18446744073709551615]`;
  const expected = JSON.parse(text)
    .with(1, 2n ** 53n)
    .with(2, -(2n ** 63n))
    .with(8, 2n ** 64n - 1n);
  expect(parseJson(text)).toEqual(expected);
  expect(() => parseJson('{12345678901234567890:1}')).toThrow(SyntaxError);
});

test('any text survives the round trip between big integers', () => {
  const random = seededRandom(1);
  const pieces = ['"', '\\', '12345678901234567890', '-', 'e', ':', '\n', '\u2028', '$1'];
  const text = () =>
    Array.from({ length: 6 }, () => pieces[Math.floor(random() * pieces.length)]).join('');
  for (let round = 0n; round < 200n; round++) {
    const value = [text(), 2n ** 63n + round, { [text()]: -(2n ** 53n) - round }, text()];
    expect(parseJson(stringifyJson(value))).toEqual(value);
  }
});

test.each([
  'http://:s3cret@host',
  ':s3cret@host:6379',
  'redis://:s3cret@host:port',
  'redis://:s3cret@host/first',
  'redis://:s3cret%@host',
  'redis://:s3cret@',
  'redis://me:12#s3cret@host',
  'redis://me:12/s3cret@host',
  'redis://host?password=s3cret',
  'unix://:s3cret@relative.sock',
])('the URI %s is refused without being quoted', (uri) => {
  expect(() => new ResqueClient({ uri })).toThrow(/^uri (?!.*s3cret).*Expected redis/);
});

test('one "=" makes a list weighted, and repeated names add up', () => {
  const queues = [
    { name: 'a', weight: 3 },
    { name: 'b', weight: 1 },
  ];
  expect(planQueues('a=2, b,,a')).toEqual({ weighted: true, queues });
  expect(planQueues({ a: 3, b: 1 })).toEqual({ weighted: true, queues });
  expect(planQueues('a,b').weighted).toBe(false);
  expect(planQueues(['a=2'])).toEqual({ weighted: false, queues: [{ name: 'a=2', weight: 1 }] });
});

test.each([
  ['*,!rails', '.dot a[1] mail_a mail_b'],
  ['mail_*', 'mail_a mail_b'],
  ['!mail_*,*', '.dot a[1] rails'],
  ['mail_*,rails,mail_a', 'mail_b rails mail_a'],
  ['*,mail_?', '.dot a[1] rails mail_a mail_b'],
  ['*_b,mail_*,unlisted', 'mail_b mail_a unlisted'],
  ['rails,mail_a,!r*', 'mail_a'],
  ['*=1,mail_*=0,mail_b=2', '.dot a[1] rails mail_b'],
  ['a[1]', 'a[1]'],
])('the queues %s are %s', (list, expected) => {
  const selected = selectQueues(planQueues(list), ['.dot', 'a[1]', 'mail_a', 'mail_b', 'rails']);
  expect(selected.map(({ name }) => name).join(' ')).toBe(expected);
});

test.each([
  [{ queues: undefined }, 'queues must be a string'],
  [{ queues: ',' }, 'at least one queue'],
  [{ queues: 'a=x' }, 'weight of queue "a" must be a finite number of at least 0, got "x"'],
  [{ queues: 'a=,b' }, 'at least 0, got ""'],
  [{ queues: { a: -1 } }, 'at least 0, got -1'],
  [{ queues: { a: 0 } }, 'at least one queue'],
  [{ queues: '!a' }, 'at least one queue'],
  [{ queues: ['a,b'] }, 'free of commas'],
  [{ jobs: { A: {} } }, 'jobs.A must be a function'],
  [{ concurrency: 0 }, 'concurrency must be'],
  [{ concurrency: 1, pool: new Pool() }, 'not both'],
  [{ pool: {} }, 'pool must be a Pool'],
  [{ interval: -1 }, 'interval must be'],
  [{ deadAfter: 60 }, 'deadAfter must be a number of at least 100'],
  [{ tls: {} }, 'tls needs a rediss:// uri'],
  [{ url: 'x' }, 'Did you mean "uri"?'],
])('bad option %# is refused by name', (options, message) => {
  expect(
    () => new ResqueWorker({ uri: 'unix:///unused', queues: 'q', jobs: {}, ...options }),
  ).toThrow(message);
});

test("flags follow Go's syntax, with one dash or two", () => {
  const line =
    '-queues=a=2,b --interval 0.5 -use-number jobs.js --exit-on-complete=false -namespace= -- -x';
  expect(parseFlags(line.split(' '))).toEqual({
    flags: {
      queues: 'a=2,b',
      interval: 500,
      'use-number': true,
      'exit-on-complete': false,
      namespace: '',
    },
    operands: ['jobs.js', '-x'],
  });
});

test.each([
  ['-constructor=1', 'Unknown flag -constructor'],
  ['-uri', '-uri needs a value'],
  ['-connections=0', '-connections must be an integer of at least 1, got "0"'],
  ['-interval=', '-interval must be a number of seconds'],
  ['-insecure-tls=no', 'true or false'],
])('the flag %s is refused', (flag, message) => {
  expect(() => parseFlags([flag])).toThrow(message);
});
