import { type ChildProcess, fork } from 'node:child_process';
import type { Reply, Request } from './serve-side.js';

/** How to start a script that calls `serveSide`. */
export interface Launch {
  script: URL;
  nodeFlags: string[];
}

const HANG_TIMEOUT = 180_000;

/** The parent's handle on one side. */
export class SideProcess {
  readonly name: string;
  readonly #child: ChildProcess;
  readonly #ended: Promise<string>;

  constructor(name: string, { script, nodeFlags }: Launch) {
    this.name = name;
    this.#child = fork(script, {
      execArgv: ['--expose-gc', ...nodeFlags],
      serialization: 'advanced',
    });
    this.#ended = new Promise((resolve) => {
      this.#child.on('error', (error) => resolve(error.message));
      this.#child.on('exit', (code, signal) => resolve(`its process ended (${signal ?? code})`));
    });
  }

  /** Resolves with the cost of an operation, if the request was for a turn. */
  async ask(request: Request): Promise<number | undefined> {
    let timer: NodeJS.Timeout | undefined;
    const reply = await new Promise<Reply>((resolve) => {
      timer = setTimeout(() => {
        resolve({ error: `no answer in ${HANG_TIMEOUT / 1000} s` });
        this.#child.kill('SIGKILL');
      }, HANG_TIMEOUT);
      void this.#ended.then((error) => resolve({ error }));
      this.#child.once('message', resolve);
      this.#child.send(request);
    });
    clearTimeout(timer);
    if ('error' in reply) throw new Error(`${this.name}, ${request.type}: ${reply.error}`);
    return reply.cost;
  }

  /** Lets the process exit by itself, which is when it writes a profile. */
  async stop(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), HANG_TIMEOUT);
    await this.#ended;
    clearTimeout(timer);
  }
}
