// Times weir-fetch beside aria2c on small files from nginx on loopback, and reads their peak memory.
// Usage: node apps/fetcher/scripts/compare.js [FILES] [ROUNDS]. It needs Linux, nginx and aria2c.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const [files = 5000, rounds = 5] = process.argv.slice(2).map(Number);
const BODY = randomBytes(4096);
const AT_ONCE = 4;
const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

/** Each gives its command, and where it leaves the files. */
const SIDES = {
  'weir-fetch': (list, out) => ({
    command: [process.execPath, CLI, list, '--out', out, '--per-host', `${AT_ONCE}`],
    saved: join(out, 'files'),
  }),
  aria2c: (list, out) => ({
    command: [
      'aria2c',
      '--no-conf',
      '--no-proxy=127.0.0.1',
      '-q',
      `-j${AT_ONCE}`,
      '-i',
      list,
      '-d',
      out,
    ],
    saved: out,
  }),
};

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function startNginx(dir, port) {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  fs.writeFileSync(join(dir, 'body'), BODY);
  fs.writeFileSync(
    join(dir, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
     http {
       access_log off; ${temporary.map((name) => `${name}_temp_path temp;`).join(' ')}
       server { listen 127.0.0.1:${port}; root .; try_files /body =404; }
     }`,
  );
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const args = ['-p', dir, '-c', 'nginx.conf', '-e', 'stderr'];
  const nginx = spawn('nginx', args, { env, stdio: 'inherit' });
  await once(nginx, 'spawn');
  // It writes this file once it listens.
  while (!fs.existsSync(join(dir, 'nginx.pid'))) {
    if (nginx.exitCode !== null) throw new Error('nginx did not start');
    await sleep(10);
  }
  return nginx;
}

async function measure({ command: [program, ...args], saved }) {
  const startedAt = performance.now();
  const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });
  await once(child, 'spawn');
  let megabytes = 0;
  const timer = setInterval(() => {
    const peak = /VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${child.pid}/status`, 'utf8'));
    if (peak) megabytes = (peak[1] * 1024) / 1e6;
  }, 20);
  const [code] = await once(child, 'exit');
  clearInterval(timer);
  const seconds = (performance.now() - startedAt) / 1000;

  const whole = fs
    .readdirSync(saved)
    .filter((name) => BODY.equals(fs.readFileSync(join(saved, name))));
  if (code === 0 && whole.length === files) return { seconds, megabytes };
  throw new Error(`${program} exited with ${code}, and saved ${whole.length} of ${files} files`);
}

function median(runs, figure) {
  return runs.map((run) => run[figure]).sort((a, b) => a - b)[Math.floor(runs.length / 2)];
}

const dir = fs.mkdtempSync(join(tmpdir(), 'weir-compare-'));
let nginx;
try {
  const port = await freePort();
  nginx = await startNginx(dir, port);
  const list = join(dir, 'urls.txt');
  const url = (_, index) => `http://127.0.0.1:${port}/${index}.bin\n`;
  fs.writeFileSync(list, Array.from({ length: files }, url).join(''));

  const runs = { 'weir-fetch': [], aria2c: [] };
  for (let round = 0; round < rounds; round++) {
    for (const [name, side] of Object.entries(SIDES)) {
      runs[name].push(await measure(side(list, join(dir, `${name}-${round}`))));
    }
  }
  console.log(
    `${files} files of ${BODY.length} bytes, ${AT_ONCE} at once; the median of ${rounds}`,
  );
  for (const [name, own] of Object.entries(runs)) {
    const [seconds, megabytes] = [median(own, 'seconds'), median(own, 'megabytes')];
    console.log(`${name.padEnd(10)}  ${seconds.toFixed(2)} s  ${megabytes.toFixed(0)} MB`);
  }
  const ratio = median(runs.aria2c, 'seconds') / median(runs['weir-fetch'], 'seconds');
  console.log(`weir-fetch runs at ${ratio.toFixed(2)} times the speed of aria2c`);
} finally {
  nginx?.kill();
  fs.rmSync(dir, { recursive: true, force: true });
}
