import { createReadStream, existsSync } from 'node:fs';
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

/** Where an earlier run's line for a URL is. The lines themselves stay on disk. */
interface Stored {
  start: number;
  length: number;
  ok: boolean;
  /** Whether this run has written a line for the same URL. */
  replaced: boolean;
}

const NEWLINE = 0x0a;

/**
 * `results.jsonl`. A run only appends to it, and a resumed one drops the lines that it has replaced
 * by a rename at the very end. So a kill at any moment costs at most the line being written.
 */
export class ResultsFile {
  readonly path: string;
  /** Where the results of the run before were moved to. */
  readonly earlier: string | undefined;
  readonly #file: FileHandle;
  readonly #mutex = new Mutex();
  readonly #stored = new Map<string, Stored>();
  /** Where this run's lines start, and where they end. */
  #start = 0;
  #length = 0;

  static async open(directory: string, resume: boolean): Promise<ResultsFile> {
    const path = join(directory, 'results.jsonl');
    let earlier: string | undefined;
    if (!resume && existsSync(path)) {
      let number = 1;
      while (existsSync((earlier = join(directory, `results.${number}.jsonl`)))) number++;
      await rename(path, earlier);
    }
    const results = new ResultsFile(path, earlier, await open(path, resume ? 'a+' : 'ax'));
    if (resume) await results.#index();
    return results;
  }

  private constructor(path: string, earlier: string | undefined, file: FileHandle) {
    this.path = path;
    this.earlier = earlier;
    this.#file = file;
  }

  /** The latest success that an earlier run had with this URL. */
  async findSuccess(url: string): Promise<Result | undefined> {
    const stored = this.#stored.get(url);
    return stored?.ok ? toResult(await this.#read(stored)) : undefined;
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
      const stored = this.#stored.get(result.url);
      if (stored) stored.replaced = true;
    });
  }

  close(scratch: string): Promise<void> {
    return this.#mutex.runExclusive(() => this.#compact(scratch).finally(() => this.#file.close()));
  }

  async #index(): Promise<void> {
    let rest = Buffer.alloc(0);
    let number = 0;
    for await (const chunk of this.#stream(0)) {
      rest = Buffer.concat([rest, chunk]);
      for (let length; (length = rest.indexOf(NEWLINE) + 1) > 0; rest = rest.subarray(length)) {
        this.#remember(rest.subarray(0, length), ++number);
      }
    }
    // What follows the last line break was being written when the process was killed.
    await this.#file.truncate(this.#length);
    this.#start = this.#length;
  }

  #remember(line: Buffer, number: number): void {
    const start = this.#length;
    this.#length += line.length;
    if (line.toString().trim() === '') return;
    const result = toResult(line);
    if (!result)
      throw new Error(`line ${number} of results.jsonl is not a result: mend or delete it`);
    const { url, ok } = result;
    if (!ok && this.#stored.get(url)?.ok) return;
    this.#stored.set(url, { start, length: line.length, ok, replaced: false });
  }

  async #compact(scratch: string): Promise<void> {
    if (this.#start === 0 || this.#start === this.#length) return;
    const path = join(scratch, 'results');
    const copy = await open(path, 'ax');
    try {
      for (const stored of this.#stored.values()) {
        if (!stored.replaced) await copy.appendFile(await this.#read(stored));
      }
      for await (const chunk of this.#stream(this.#start)) await copy.appendFile(chunk);
      await copy.sync();
    } finally {
      await copy.close();
    }
    await rename(path, this.path);
  }

  async #read({ start, length }: Stored): Promise<Buffer> {
    return (await this.#file.read(Buffer.alloc(length), 0, length, start)).buffer;
  }

  #stream(start: number): AsyncIterable<Buffer> {
    return createReadStream(this.path, { start });
  }
}

function toResult(line: Buffer): Result | undefined {
  try {
    const result = JSON.parse(line.toString()) as Result;
    return typeof result.url === 'string' && typeof result.ok === 'boolean' ? result : undefined;
  } catch {
    return undefined;
  }
}
