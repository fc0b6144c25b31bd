// What every thread starts from.
import { parentPort } from 'node:worker_threads';
import {
  type FromThread,
  type Setup,
  type ThreadGlobals,
  type ToThread,
  TRANSFERS,
} from '../shared/protocol.js';
import { pack } from '../shared/thrown.js';
import { Server } from './server.js';
import { WorkModule } from './work-module.js';

async function start(setup: Setup): Promise<FromThread> {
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
