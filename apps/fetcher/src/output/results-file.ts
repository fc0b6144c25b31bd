import { existsSync } from 'node:fs';
import { type FileHandle, open, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { Mutex } from 'async-mutex';

/** One line of `results.jsonl`. A stored format: add fields, but never change or remove one. */
export interface Result {
  url: string;
  ok: boolean;
  status: number | null;
  bytes: number;
  sha256: string | null;
  attempts: number;
  file: string | null;
  error: string | null;
  line: number;
}

export class ResultsFile {
  readonly path: string;
  /** Where the results of the run before were moved to. */
  readonly earlier: string | undefined;
  readonly #file: FileHandle;
  readonly #mutex = new Mutex();
  #length = 0;

  static async create(directory: string): Promise<ResultsFile> {
    const path = join(directory, 'results.jsonl');
    let earlier: string | undefined;
    if (existsSync(path)) {
      let number = 1;
      while (existsSync((earlier = join(directory, `results.${number}.jsonl`)))) number++;
      await rename(path, earlier);
    }
    return new ResultsFile(path, earlier, await open(path, 'ax'));
  }

  private constructor(path: string, earlier: string | undefined, file: FileHandle) {
    this.path = path;
    this.earlier = earlier;
    this.#file = file;
  }

  /** Writes a whole line or, if the disk fails, none of it. */
  append(result: Result): Promise<void> {
    const line = Buffer.from(`${JSON.stringify(result)}\n`);
    // A line can take several writes, and no other may come between them or before the repair.
    return this.#mutex.runExclusive(async () => {
      try {
        await this.#file.appendFile(line);
        this.#length += line.length;
      } catch (cause) {
        await this.#file.truncate(this.#length);
        throw new Error(`Cannot write ${this.path}: ${(cause as Error).message}`, { cause });
      }
    });
  }

  close(): Promise<void> {
    return this.#mutex.runExclusive(() => this.#file.close());
  }
}
