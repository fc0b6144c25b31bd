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
const NONE = -1;

const roomFor = (bytes: number): number => 2 ** Math.ceil(Math.log2(bytes));

/**
 * Any number of queues in one file. A record is the position of the next in its queue, a length,
 * and JSON. The calls are synchronous because they are tiny, and then need no lock.
 */
export class SpillFile<T> {
  /** Items in all the queues. */
  size = 0;
  readonly #descriptor: number;
  /** Spent records are used again, or a queue that never empties would fill the disk. */
  readonly #firstFree = new Map<number, number>();
  #end = 0;

  constructor(path: string) {
    this.#descriptor = openSync(path, 'wx+');
  }

  /** Returns the queue, which is new if none was given. */
  push(queue: SpillQueue<T> | undefined, item: T): SpillQueue<T> {
    const record = Buffer.from('\0'.repeat(HEADER_BYTES) + JSON.stringify(item));
    record.writeUInt32LE(record.length - HEADER_BYTES, LINK_BYTES);
    const position = this.#allocate(roomFor(record.length));
    this.#write(record, position);
    this.size++;
    if (!queue) return { first: item, head: position, tail: position };

    this.#link(queue.tail, position);
    queue.tail = position;
    return queue;
  }

  /** Drops the first item. Returns false if that was the last, which ends the queue. */
  shift(queue: SpillQueue<T>): boolean {
    const { next, length } = this.#header(queue.head);
    this.#free(queue.head, roomFor(HEADER_BYTES + length));
    this.size--;
    if (queue.head === queue.tail) return false;
    queue.head = next;
    const json = this.#read(next + HEADER_BYTES, this.#header(next).length);
    queue.first = JSON.parse(json.toString()) as T;
    return true;
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #allocate(room: number): number {
    const position = this.#firstFree.get(room) ?? NONE;
    if (position === NONE) return (this.#end += room) - room;
    this.#firstFree.set(room, this.#header(position).next);
    return position;
  }

  #free(position: number, room: number): void {
    this.#link(position, this.#firstFree.get(room) ?? NONE);
    this.#firstFree.set(room, position);
  }

  #header(position: number): { next: number; length: number } {
    const header = this.#read(position, HEADER_BYTES);
    return { next: header.readIntLE(0, LINK_BYTES), length: header.readUInt32LE(LINK_BYTES) };
  }

  #link(from: number, to: number): void {
    const link = Buffer.alloc(LINK_BYTES);
    link.writeIntLE(to, 0, LINK_BYTES);
    this.#write(link, from);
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
