// What Weir writes, read by the real Ruby.
import { execFileSync, spawnSync } from 'node:child_process';
import { ResqueClient } from '@weir/resque';
import { describe, expect, vi } from 'vitest';
import { defer, seededRandom } from '../../../test/support/index.js';
import { globToRegExp } from '../src/worker/glob.js';
import { range, test, until, useRedis } from './support.js';

const hasRuby = spawnSync('ruby', ['--version']).status === 0;

/** Gives the value of a Ruby expression for each `item`. */
function inRuby(expression, items) {
  const program = `print JSON.generate(JSON.parse(STDIN.read).map { |item| ${expression} })`;
  const input = JSON.stringify(items);
  return JSON.parse(execFileSync('ruby', ['-W0', '-EUTF-8', '-rjson', '-e', program], { input }));
}

/** Parses each record and writes it again, as Resque does to retry it. Gives `expression` of that. */
function reread(records, expression) {
  return inRuby(
    `text = item.unpack1('m').force_encoding('UTF-8')
    raise 'not UTF-8' unless text.valid_encoding?
    record = JSON.parse(JSON.generate(JSON.parse(text)))
    ${expression}`,
    records.map((record) => record.toString('base64')),
  );
}

const job = (args) => Buffer.from(`{"class":"Job","args":${args}}`, 'latin1');
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const READABLE = [
  nested(98),
  `["${'['.repeat(200)}\\"", ${'[],'.repeat(200)}\n\ttrue, false, null]`,
  String.raw`[0, -0.5, 1e5, 1.5E-7, 12345678901234567890, "\\ud83d", "\ud83d\ude00", "0x1 \\"]`,
  Buffer.from('["\x7f\x80\u07ff\u0800\ud7ff\ue000\uffff😀\u{40000}\u{10ffff}"]').toString('latin1'),
].map(job);
const UNREADABLE = [
  ...[nested(99), nested(2000), '[1e999]', String.raw`["\ud83d"]`, String.raw`["\ude00"]`],
  ...['[0x1F]', '[01]', '[+1]', '[1.]', '[NaN]', '[-Infinity]', '["a\nb"]', '["\0"]', '[]}\0'],
  ...['["caf\xe9"]', '["\xc0\x80"]', '["\xed\xa0\xbd"]', '["\xf4\x90\x80\x80"]', '["\xe2\x82"]'],
].map(job);

describe.skipIf(!hasRuby)('Ruby', () => {
  const redis = useRedis();

  async function expectFailedToHold(payloads) {
    const entries = await redis.db.lrangeBuffer('resque:failed', 0, -1);
    const raws = reread(
      entries,
      `raw = record['raw_payload']
      raw && [raw.encode(record['raw_payload_encoding'] || 'UTF-8')].pack('m0')`,
    );
    const kept = raws.map((raw, index) =>
      raw === null
        ? READABLE.find((payload) => entries[index].includes(payload))?.toString('base64')
        : raw,
    );
    expect(kept.sort()).toEqual(payloads.map((payload) => payload.toString('base64')).sort());
    expect(raws.filter((raw) => raw === null)).toHaveLength(READABLE.length);
  }

  test('reads half an emoji as U+FFFD, wherever it was', async () => {
    const half = 'Thanks 😀'.slice(0, 8);
    await using client = new ResqueClient({ uri: redis.uri });
    await client.enqueue(half, half, [half, { [half]: '\ude00😀' }, '\\ud83d', `\\${half}`]);
    const whole = 'Thanks \ufffd';
    expect(reread(await redis.db.lrangeBuffer(`resque:queue:${whole}`, 0, -1), 'record')).toEqual([
      { class: whole, args: [whole, { [whole]: '\ufffd😀' }, '\\ud83d', `\\${whole}`] },
    ]);
    const Job = vi.fn();
    await redis.drain({ queues: half, jobs: { [whole]: Job } });
    expect(Job).toHaveBeenCalledOnce();
  });

  test('can put the deepest job that enqueue takes in a record', async () => {
    await using client = new ResqueClient({ uri: redis.uri });
    await client.enqueue('q', '['.repeat(200), JSON.parse(nested(98)));
    await expect(client.enqueue('q', 'Job', JSON.parse(nested(99)))).rejects.toThrow(
      'args must be nested at most 98 deep for Ruby to read them, got 99',
    );
    const queued = await redis.db.lrangeBuffer('resque:queue:q', 0, -1);
    expect(reread(queued, 'JSON.generate(payload: record).class')).toEqual(['String']);
  });

  test('reads the record of any running job, and its bytes in failed', async () => {
    await redis.db.rpush('resque:queue:q', ...READABLE, ...UNREADABLE);
    const gate = defer();
    const Job = vi.fn(() => gate.promise);
    const working = redis.drain({ jobs: { Job } });
    // Five that Ruby cannot read are sound JSON, and run.
    await until(() => expect(Job).toHaveBeenCalledTimes(READABLE.length + 5));
    await until(async () => expect(await redis.stat('failed')).toBe(UNREADABLE.length - 5));
    const records = await redis.db.mgetBuffer(await redis.db.keys('resque:worker:*:q'));
    expect(reread(records, "record['payload']['class']").sort()).toEqual([
      ...READABLE.map(() => 'Job'),
      ...range(5).map(() => 'Weir::UnreadablePayload'),
    ]);
    gate.reject(new Error('half \ud83d'));
    await working;
    await expectFailedToHold([...READABLE, ...UNREADABLE]);
  });

  test("reads a dead worker's jobs in failed", async () => {
    const header = Buffer.from('{"queue":"q","worker":"dead-0:q","crashes":0}\n');
    const payloads = [...READABLE, ...UNREADABLE];
    await redis.db.zadd('resque:weir:v1:leases', 0, 'dead');
    for (const [ticket, payload] of payloads.entries()) {
      await redis.db.hset('resque:weir:v1:held:dead', ticket, Buffer.concat([header, payload]));
    }
    await redis.drain({ jobs: {}, maxCrashes: 1 });
    await expectFailedToHold(payloads);
  });

  test('matches globs as we do', () => {
    const random = seededRandom(1);
    const text = (pieces, most) =>
      range(1 + Math.floor(random() * most))
        .map(() => pieces[Math.floor(random() * pieces.length)])
        .join('');
    const letters = [...'abc.-😀'];
    const globPieces = [...letters, ...'***??[]!^\\{', '[a-c]', '[!a]', '[c-a]', '[', ']'];
    const pairs = range(20_000).map(() => [text(globPieces, 5), text([...letters, ...']\\/'], 3)]);
    const expected = inRuby('File.fnmatch?(*item)', pairs);
    expect(expected.filter(Boolean).length).toBeGreaterThan(500);
    expect(
      pairs.filter(([glob, name], n) => globToRegExp(glob).test(name) !== expected[n]),
    ).toEqual([]);
  });
});
