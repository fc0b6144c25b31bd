// A private redis-server, for the benchmarks and, through test/support/redis.ts, for the tests.
import { type ChildProcess, execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Fixture } from '../harness/workload.js';

const HOST = '127.0.0.1';

export interface RedisOptions {
  /** Logs every write, so that `restart` keeps the data. */
  appendOnly?: boolean | undefined;
  password?: string | undefined;
  /** The path of a configuration file, which a sentinel must have. */
  config?: string | undefined;
  /** More arguments for redis-server. */
  args?: string[] | undefined;
}

export interface RedisServer {
  readonly port: number;
  /** With the password, if there is one. */
  readonly uri: string;
  /** Runs redis-cli, and gives what it printed, trimmed. An error reply rejects. */
  cli(...args: (string | number)[]): Promise<string>;
  /** Ends the server with SIGKILL, and keeps its files. */
  kill(): Promise<void>;
  /** Kills the server if it is running, and starts it again with the same port and files. */
  restart(): Promise<void>;
  /** Kills the server and removes its files. */
  stop(): Promise<void>;
}

/** Says how to install redis-server, if it is missing. Fits a workload's `skip`. */
export function redisMissing(): string | undefined {
  if (spawnSync('redis-server', ['--version']).status === 0) return undefined;
  const install =
    process.platform === 'darwin' ? 'brew install redis' : 'sudo apt-get install redis-server';
  return `redis-server is not installed. To install it: ${install}`;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Resolves once the server has loaded its data and takes commands. */
function launch(args: string[]): Promise<ChildProcess> {
  const child = spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const killChild = (): void => void child.kill('SIGKILL');
  process.on('exit', killChild);
  return new Promise((resolve, reject) => {
    let log = '';
    const read = (chunk: Buffer): void => {
      log = log.slice(-2000) + chunk.toString();
      if (/ready to accept connections|Sentinel ID is/i.test(log)) resolve(child);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('error', reject).on('close', () => {
      process.off('exit', killChild);
      reject(new Error(`redis-server did not start:\n${log}`));
    });
  });
}

/** Starts a server on a free loopback port, with its files in a temporary folder. */
export async function startRedis(options: RedisOptions = {}): Promise<RedisServer> {
  const { appendOnly = false, password, config, args = [] } = options;
  const folder = await mkdtemp(join(tmpdir(), 'weir-redis-'));
  const removeFolder = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const launchOn = (port: number): Promise<ChildProcess> =>
    launch([
      ...(config === undefined ? [] : [config]),
      ...['--bind', HOST, '--port', String(port), '--dir', folder, '--save', ''],
      // By default Redis replies before it writes while an fsync is slow, and a kill then loses that.
      ...['--appendonly', appendOnly ? 'yes' : 'no', '--appendfsync', 'no'],
      ...(password === undefined ? [] : ['--requirepass', password]),
      ...args,
    ]);

  let port = 0;
  let child: ChildProcess | undefined;
  // Another process can take a port between our finding it free and the server binding it.
  for (let attempt = 1; !child; attempt++) {
    try {
      child = await launchOn((port = await freePort()));
    } catch (error) {
      if (attempt < 5 && String(error).includes('already in use')) continue;
      await removeFolder();
      throw error;
    }
  }

  async function kill(): Promise<void> {
    if (child?.exitCode !== null || child.signalCode !== null) return;
    child.kill('SIGKILL');
    await once(child, 'exit');
  }

  const login = password === undefined ? '' : `:${encodeURIComponent(password)}@`;
  return {
    port,
    uri: `redis://${login}${HOST}:${port}`,
    async cli(...command) {
      const { stdout } = await promisify(execFile)(
        'redis-cli',
        ['-e', '-h', HOST, '-p', String(port), ...command.map(String)],
        { env: { ...process.env, REDISCLI_AUTH: password }, maxBuffer: Infinity },
      );
      return stdout.trim();
    },
    kill,
    async restart() {
      await kill();
      child = await launchOn(port);
    },
    async stop() {
      await kill();
      await removeFolder();
    },
  };
}

export interface RedisAddress {
  host: string;
  port: number;
  uri: string;
}

/** A workload's `fixture`: one server for all its sides. */
export async function redisFixture(): Promise<Fixture<RedisAddress>> {
  const server = await startRedis();
  return {
    value: { host: HOST, port: server.port, uri: server.uri },
    teardown: () => server.stop(),
  };
}
