import { createHash } from 'node:crypto';
import { mkdir, mkdtemp, open, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileName } from './file-name.js';
import { type Result, ResultsFile } from './results-file.js';

export interface SavedFile {
  /** Relative to the output directory, with `/` on every system. */
  file: string;
  bytes: number;
  sha256: string;
}

/** Where a fetcher puts things. */
export interface Destination {
  /** A directory for temporary files. */
  readonly scratch: string;
  save(url: string, body: AsyncIterable<Buffer>): Promise<SavedFile>;
  record(result: Result): Promise<void>;
}

/** The output directory. Bodies grow in `scratch`, and move to `files/` only when whole. */
export class Output implements Destination {
  readonly directory: string;
  readonly scratch: string;
  readonly results: ResultsFile;
  #started = 0;

  static async create(directory: string): Promise<Output> {
    await mkdir(join(directory, 'files'), { recursive: true });
    const results = await ResultsFile.create(directory);
    return new Output(directory, await mkdtemp(join(directory, '.partial-')), results);
  }

  private constructor(directory: string, scratch: string, results: ResultsFile) {
    this.directory = directory;
    this.scratch = scratch;
    this.results = results;
  }

  async save(url: string, body: AsyncIterable<Buffer>): Promise<SavedFile> {
    const partial = join(this.scratch, String(++this.#started));
    const hash = createHash('sha256');
    let bytes = 0;
    const handle = await open(partial, 'ax');
    try {
      try {
        for await (const chunk of body) {
          hash.update(chunk);
          bytes += chunk.length;
          await handle.appendFile(chunk);
        }
      } finally {
        await handle.close();
      }
      const sha256 = hash.digest('hex');
      const file = `files/${fileName(url, sha256)}`;
      await rename(partial, join(this.directory, file));
      return { file, bytes, sha256 };
    } catch (error) {
      await rm(partial, { force: true });
      throw error;
    }
  }

  record(result: Result): Promise<void> {
    return this.results.append(result);
  }

  async close(): Promise<void> {
    await this.results.close();
    await rm(this.scratch, { recursive: true, force: true });
  }
}
