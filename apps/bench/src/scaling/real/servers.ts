import { execFileSync, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const LOOPBACK = '127.0.0.1';

/** PostgreSQL and PgBouncer refuse to run as root, so root runs every server as `nobody`. */
const NOBODY = 65_534;
const POSTGRES_VERSIONS = '/usr/lib/postgresql';
const START_TIMEOUT = 20_000;

/** Where a program is, if it is installed. Debian keeps servers off a user's `PATH`. */
export function locate(program: string): string | undefined {
  const versions = existsSync(POSTGRES_VERSIONS) ? readdirSync(POSTGRES_VERSIONS) : [];
  return [
    ...(process.env.PATH ?? '').split(delimiter),
    '/usr/sbin',
    ...versions.map((version) => join(POSTGRES_VERSIONS, version, 'bin')),
  ]
    .map((folder) => join(folder, program))
    .find(existsSync);
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, LOOPBACK);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Servers that keep their files in one temporary folder, and are stopped together. */
export class Servers {
  readonly folder = mkdtempSync(join(tmpdir(), 'weir-bench-'));
  readonly #options: SpawnOptions = { cwd: this.folder, stdio: ['ignore', 'ignore', 'pipe'] };
  readonly #stops: (() => Promise<unknown>)[] = [];

  constructor() {
    process.once('SIGINT', this.#interrupt).once('SIGTERM', this.#interrupt);
    if (process.getuid?.() !== 0) return;
    chownSync(this.folder, NOBODY, NOBODY);
    Object.assign(this.#options, { uid: NOBODY, gid: NOBODY });
  }

  /** Returns the file's path. */
  write(name: string, text: string): string {
    const path = join(this.folder, name);
    writeFileSync(path, text);
    if (this.#options.uid) chownSync(path, NOBODY, NOBODY);
    return path;
  }

  run(program: string, args: string[]): void {
    execFileSync(locate(program)!, args, this.#options);
  }

  /** Resolves once `probe` does. */
  async start(program: string, args: string[], probe: () => Promise<unknown>): Promise<void> {
    const server = spawn(locate(program)!, args, this.#options);
    let log = '';
    let running = true;
    server.stderr!.on('data', (chunk) => (log = `${log}${String(chunk)}`.slice(-2000)));
    server.on('error', (error) => (log += error.message));
    const ended = new Promise((resolve) => server.on('close', () => resolve((running = false))));
    this.#stops.unshift(() => {
      // Each is the signal to stop without waiting for clients.
      server.kill(program === 'pgbouncer' ? 'SIGQUIT' : 'SIGINT');
      return ended;
    });

    for (const deadline = performance.now() + START_TIMEOUT; ; await sleep(50)) {
      try {
        return void (await probe());
      } catch (cause) {
        if (running && performance.now() < deadline) continue;
        throw new Error(`${program} did not start: ${log.trim()}`, { cause });
      }
    }
  }

  async stop(): Promise<void> {
    process.off('SIGINT', this.#interrupt).off('SIGTERM', this.#interrupt);
    for (const stop of this.#stops) await stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  readonly #interrupt = (signal: NodeJS.Signals): void => {
    void this.stop().then(() => process.kill(process.pid, signal));
  };
}
