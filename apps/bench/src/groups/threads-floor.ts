import { parentPort } from 'node:worker_threads';
import { add } from './threads-work.js';

parentPort!.on('message', (batch: Parameters<typeof add>[0][]) => {
  parentPort!.postMessage(batch.map((pair) => add(pair)));
});
