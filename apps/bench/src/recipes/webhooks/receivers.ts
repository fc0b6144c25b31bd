import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Loopback, serve } from '../loopback.js';

export type Kind = 'healthy' | 'flaky' | 'slow' | 'hanging' | 'resetting';

export interface Receiver {
  kind: Kind;
  /** Milliseconds to answer. */
  latency: number;
  calls: number;
  /** The numbers of the messages that it took, in the order that it took them. */
  taken: number[];
}

/** Serves each receiver at its index. A flaky one refuses every fourth call, starting with its first. */
export function startReceivers(receivers: Receiver[]): Promise<Loopback> {
  return serve(async (request, response) => {
    const receiver = receivers[Number(request.url!.slice(1))]!;
    const call = receiver.calls++;
    if (receiver.kind === 'hanging') return;
    if (receiver.kind === 'resetting') return void request.socket.resetAndDestroy();
    // A sender that closes may hang up in the middle of a body.
    const message = (await json(request).catch(() => undefined)) as { number: number } | undefined;
    if (message === undefined) return;
    await sleep(receiver.latency);
    if (receiver.kind === 'flaky' && call % 4 === 0) return void response.writeHead(503).end();
    receiver.taken.push(message.number);
    response.end('ok');
  });
}
