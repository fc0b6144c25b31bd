import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PAGE_SIZE = 128;

/**
 * A first-in, first-out queue that keeps its two ends in memory, and the rest in pages on disk. The
 * calls are synchronous because they are rare and small, and then need no lock.
 */
export class SpillQueue<T> {
  #head: T[] = [];
  readonly #pages: string[] = [];
  #tail: T[] = [];

  constructor(private readonly folder: string) {}

  push(item: T): void {
    if (this.#tail.push(item) < PAGE_SIZE) return;
    const page = join(this.folder, `backlog-${randomUUID()}`);
    writeFileSync(page, JSON.stringify(this.#tail));
    this.#pages.push(page);
    this.#tail = [];
  }

  peek(): T | undefined {
    if (this.#head.length > 0) return this.#head[0];
    const page = this.#pages.shift();
    this.#head = page ? (JSON.parse(readFileSync(page, 'utf8')) as T[]) : this.#tail.splice(0);
    if (page) rmSync(page);
    return this.#head[0];
  }

  shift(): T | undefined {
    return this.peek() === undefined ? undefined : this.#head.shift();
  }
}
