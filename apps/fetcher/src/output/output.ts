import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Entry } from '../list/entry.js';
import { fileName } from './file-name.js';
import { hashFile, type Part, Partials, type Version, type WholeBody } from './partials.js';
import { type Result, ResultsFile } from './results-file.js';
import { createScratch, findLeftovers } from './scratch.js';

export interface SavedFile {
  /** Relative to the output directory, with `/` on every system. */
  file: string;
  bytes: number;
  sha256: string;
}

/** The place for one URL's body, held for one request. */
export interface Draft {
  /** What an earlier request left. */
  readonly part: Part | undefined;
  /** Saves a body from its start. With a version, what comes of it is kept if it fails. */
  write(body: AsyncIterable<Buffer>, version: Version | undefined): Promise<SavedFile>;
  append(rest: AsyncIterable<Buffer>): Promise<SavedFile>;
  drop(): Promise<void>;
  release(): void;
}

/** Where a fetcher puts things. */
export interface Destination {
  /** A directory for temporary files. */
  readonly scratch: string;
  /** An earlier run's result for this entry, if its file is still whole. */
  findWhole?(entry: Entry): Promise<Result | undefined>;
  draft(entry: Pick<Entry, 'url' | 'line'>): Draft;
  record(result: Result): Promise<void>;
}

/** The disk will fail for every URL, and not only for this one. */
export class DiskError extends Error {}

const DISK_CODES = ['ENOSPC', 'EDQUOT', 'EROFS', 'EIO', 'EACCES', 'ENOENT'];

/** The output directory. Bodies grow in `scratch`, and move to `files/` only when whole. */
export class Output implements Destination {
  readonly directory: string;
  readonly scratch: string;
  readonly results: ResultsFile;
  readonly #partials: Partials;

  static async open(directory: string, resume = false): Promise<Output> {
    await mkdir(join(directory, 'files'), { recursive: true });
    const leftovers = resume ? await findLeftovers(directory) : [];
    const results = await ResultsFile.open(directory, resume);
    const output = new Output(directory, await createScratch(directory), results);
    for (const folder of leftovers) {
      await output.#partials.adopt(folder);
      await rm(folder, { recursive: true });
    }
    return output;
  }

  private constructor(directory: string, scratch: string, results: ResultsFile) {
    this.directory = directory;
    this.scratch = scratch;
    this.results = results;
    this.#partials = new Partials(scratch);
  }

  async findWhole({ url, line }: Entry): Promise<Result | undefined> {
    const result = await this.results.findSuccess(url);
    if (!result?.file) return undefined;
    const sha256 = await hashFile(join(this.directory, result.file)).catch(() => undefined);
    return sha256 === result.sha256 ? { ...result, line } : undefined;
  }

  draft({ url, line }: Pick<Entry, 'url' | 'line'>): Draft {
    const partials = this.#partials;
    const name = partials.claim(url, line);
    return {
      part: partials.get(name),
      write: async (body, version) => {
        if (partials.get(name)) await partials.drop(name);
        return this.#publish(url, partials.fill(name, body, version));
      },
      append: (rest) => this.#publish(url, partials.fill(name, rest)),
      drop: () => partials.drop(name),
      release: () => partials.release(name),
    };
  }

  record(result: Result): Promise<void> {
    return this.results.append(result);
  }

  /** Unless the list is `complete`, the parts that a resumed run could continue are left for it. */
  async close(complete: boolean): Promise<void> {
    try {
      await this.results.close(this.scratch);
    } finally {
      const keep = !complete && this.#partials.size > 0;
      if (!keep) await rm(this.scratch, { recursive: true, force: true });
    }
  }

  async #publish(url: string, filled: Promise<WholeBody>): Promise<SavedFile> {
    try {
      const { path, bytes, sha256 } = await filled;
      const file = `files/${fileName(url, sha256)}`;
      await rename(path, join(this.directory, file));
      return { file, bytes, sha256 };
    } catch (cause) {
      const { code = '', message } = cause as NodeJS.ErrnoException;
      if (!DISK_CODES.includes(code)) throw cause;
      throw new DiskError(`Cannot write to ${this.directory}: ${message}`, { cause });
    }
  }
}
