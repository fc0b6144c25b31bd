// What holds a real process open, and what it prints before it exits.
import { expect, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';
import { moduleOf, range } from './support.js';

const WORK = moduleOf(`
  export function* count() { for (let n = 0; ; n++) yield n; }
  export async function* slowly() { for (let n = 0; n < 20; n++) yield new Promise((done) => setTimeout(done, n > 15 ? 20 : 0, n)); }
  export function say(id) { for (const print of [console.log, console.error]) for (const n of [0, 1, 2]) print(String(3 * id + n)); }`);

const run = (source, options = {}) =>
  runScript(
    'threads',
    `import { ThreadPool } from '@weir/threads';
     const pool = new ThreadPool(${JSON.stringify(WORK)}, { maxWorkers: 1, ...${JSON.stringify(options)} });
     ${source}`,
  );

test('a stream that is abandoned lets the process exit', async () => {
  const source = `console.log((await pool.stream('count').next()).done)`;
  expect(await run(source)).toEqual({ code: 0, stdout: 'false', stderr: '' });
});

test('a stream that has waited for its reader holds the process again', async () => {
  const source = `let last;
    for await (last of pool.stream('slowly')) {
      if (last === 0) await new Promise((done) => setTimeout(done, 100));
    }
    console.log(String(last));`;
  expect(await run(source)).toEqual({ code: 0, stdout: '19', stderr: '' });
});

test.each([
  ['the script ends', ''],
  ['the pool closes', 'await pool.close()'],
])('what tasks print is not lost when %s', async (_, ending) => {
  const source = `await Promise.all([0, 1, 2].map((id) => pool.run('say', [id]))); ${ending}`;
  const lines = range(0, 9).join('\n');
  expect(await run(source)).toEqual({ code: 0, stdout: lines, stderr: lines });
});

test('output that is being read does not hold the process open', async () => {
  const source = `pool.stdout.on('data', (chunk) => process.stdout.write('>' + chunk));
    await pool.run('say', [0]);`;
  const result = await run(source, { minWorkers: 1, workerOptions: { stdout: true } });
  expect(result).toEqual({ code: 0, stdout: '>0\n>1\n>2', stderr: '0\n1\n2' });
});

test('a reader of the output that throws is reported, and holds up no result', async () => {
  const source = `let reported = 0;
    process.on('uncaughtException', () => reported++);
    pool.stdout.once('data', () => { throw new Error('bad reader'); });
    await Promise.all([0, 1].map((id) => pool.run('say', [id])));
    await pool.close();
    console.log(String(reported));`;
  const result = await run(source, { workerOptions: { stdout: true, stderr: true } });
  expect(result).toEqual({ code: 0, stdout: '1', stderr: '' });
});
