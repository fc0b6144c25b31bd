// What every thread starts from.
import { fileURLToPath } from 'node:url';
import { parentPort } from 'node:worker_threads';
import {
  type FromThread,
  type OutputName,
  type Setup,
  type ThreadGlobals,
  type ToThread,
  TRANSFERS,
} from '../shared/protocol.js';
import { pack } from '../shared/thrown.js';
import { Server } from './server.js';
import { WorkModule } from './work-module.js';

/** A plain `Worker` has its script's path before the arguments. One made from a string has not. */
function nameScript({ url, argumentCount }: Setup): void {
  const script = url.startsWith('file:') ? fileURLToPath(url) : url;
  process.argv.splice(1, process.argv.length - 1 - argumentCount, script);
}

/**
 * Sends output by the port that answers take, so what a task prints arrives before its result.
 * Node's own way lags behind, and loses the rest if the thread or the process ends.
 */
function relayOutput(name: OutputName, { port }: Setup): void {
  const stream = process[name];
  // Every write ends at once, so none are ever left to gather.
  stream._writev = undefined;
  stream._write = (chunk: string | Uint8Array, encoding, done) => {
    port.postMessage({ type: 'output', name, chunk, encoding } satisfies FromThread);
    done();
  };
}

async function start(setup: Setup): Promise<FromThread> {
  nameScript(setup);
  relayOutput('stdout', setup);
  relayOutput('stderr', setup);
  const transfers = ((globalThis as ThreadGlobals)[TRANSFERS] = new WeakMap());
  const server = new Server(await WorkModule.load(setup.url), setup, transfers);
  setup.port.on('message', (message: ToThread) => server.receive(message));
  // Answers go by order, so a thread that has lost a request cannot go on.
  setup.port.on('messageerror', (error) => {
    throw error;
  });
  return { type: 'loaded' };
}

parentPort!.once('message', (setup: Setup) => {
  void start(setup)
    .catch((error: unknown): FromThread => ({ type: 'unloadable', error: pack(error) }))
    .then((message) => setup.port.postMessage(message));
});
