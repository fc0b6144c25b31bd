import { closeSync, openSync, readSync, writeSync } from 'node:fs';

/** A first-in, first-out queue in a `SpillFile`. Only its first item is in memory. */
export interface SpillQueue<T> {
  first: T;
  /** Where the records of the first and the last item start. */
  head: number;
  tail: number;
}

const LINK_BYTES = 6;
const HEADER_BYTES = LINK_BYTES + 4;

/**
 * Any number of queues in one file. A record is the position of the next in its queue, a length,
 * and JSON. The calls are synchronous because they are tiny, and then need no lock.
 */
export class SpillFile<T> {
  /** Items in all the queues. */
  size = 0;
  readonly #descriptor: number;
  #end = 0;

  constructor(path: string) {
    this.#descriptor = openSync(path, 'wx+');
  }

  /** Returns the queue, which is new if none was given. */
  push(queue: SpillQueue<T> | undefined, item: T): SpillQueue<T> {
    const position = this.#end;
    const record = Buffer.from('\0'.repeat(HEADER_BYTES) + JSON.stringify(item));
    record.writeUInt32LE(record.length - HEADER_BYTES, LINK_BYTES);
    this.#write(record, position);
    this.#end += record.length;
    this.size++;
    if (!queue) return { first: item, head: position, tail: position };

    const link = Buffer.alloc(LINK_BYTES);
    link.writeUIntLE(position, 0, LINK_BYTES);
    this.#write(link, queue.tail);
    queue.tail = position;
    return queue;
  }

  /** Drops the first item. Returns false if that was the last, which ends the queue. */
  shift(queue: SpillQueue<T>): boolean {
    if (--this.size === 0) this.#end = 0;
    if (queue.head === queue.tail) return false;
    queue.head = this.#read(queue.head, LINK_BYTES).readUIntLE(0, LINK_BYTES);
    const length = this.#read(queue.head, HEADER_BYTES).readUInt32LE(LINK_BYTES);
    queue.first = JSON.parse(this.#read(queue.head + HEADER_BYTES, length).toString()) as T;
    return true;
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #write(data: Buffer, position: number): void {
    for (let done = 0; done < data.length;) {
      done += writeSync(this.#descriptor, data, done, data.length - done, position + done);
    }
  }

  #read(position: number, length: number): Buffer {
    const data = Buffer.alloc(length);
    readSync(this.#descriptor, data, 0, length, position);
    return data;
  }
}
