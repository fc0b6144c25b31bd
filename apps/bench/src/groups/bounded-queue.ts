import { equal } from 'node:assert/strict';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { ReadableStream } from 'node:stream/web';
import type { Group, Side } from '../harness/workload.js';

const CAPACITY = 64;

/** Counts the items that arrive in their right place. */
async function consume(items: AsyncIterable<unknown>): Promise<number> {
  let next = 0;
  for await (const item of items) if (item === next) next++;
  return next;
}

const weir: Side = {
  name: 'Weir',
  role: 'weir',
  async setup({ operations }) {
    const { BoundedQueue } = await import('@weir/bounded-queue');
    return {
      async run() {
        const queue = new BoundedQueue<number>(CAPACITY);
        const consumed = consume(queue);
        for (let item = 0; item < operations; item++) await queue.put(item);
        queue.close();
        return consumed;
      },
    };
  },
};

const passThrough: Side = {
  name: 'PassThrough',
  role: 'peer',
  setup: ({ operations }) => ({
    async run() {
      const stream = new PassThrough({ objectMode: true, highWaterMark: CAPACITY });
      const consumed = consume(stream);
      for (let item = 0; item < operations; item++) {
        if (!stream.write(item)) await once(stream, 'drain');
      }
      stream.end();
      return consumed;
    },
  }),
};

const webStream: Side = {
  name: 'ReadableStream',
  role: 'peer',
  setup: ({ operations }) => ({
    run() {
      let item = 0;
      const stream = new ReadableStream<number>(
        {
          pull(controller) {
            while (item < operations && controller.desiredSize! > 0) controller.enqueue(item++);
            if (item === operations) controller.close();
          },
        },
        { highWaterMark: CAPACITY },
      );
      return consume(stream);
    },
  }),
};

export const boundedQueue: Group = {
  name: 'bounded-queue',
  title: 'Bounded queue',
  workloads: [
    {
      name: 'queue of 64, one producer, one for await',
      operations: 300_000,
      sides: [weir, passThrough, webStream],
      targets: [{ versus: 'PassThrough', atLeast: 1 }],
      check: (received, operations) => equal(received, operations),
    },
  ],
};
