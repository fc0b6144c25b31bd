import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import {
  type FileHandle,
  open,
  readdir,
  readFile,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { join } from 'node:path';

/** What tells whether a server still has the body that a part came from. */
export interface Version {
  source: string;
  /** An `ETag` or a `Last-Modified`. */
  validator: string;
  length: number | null;
}

/** The start of a body, which a range can continue. */
export interface Part {
  size: number;
  version: Version;
}

export interface WholeBody {
  path: string;
  bytes: number;
  sha256: string;
}

const NOTE = '.json';

/**
 * The bodies that are not whole yet. `NAME` holds the bytes, and `NAME.json` their version. The note
 * is removed before its body is emptied, so a kill never leaves it beside another version's bytes.
 */
export class Partials {
  readonly #folder: string;
  readonly #parts = new Map<string, Part>();
  readonly #inUse = new Set<string>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  get size(): number {
    return this.#parts.size;
  }

  /** Takes over what another run left in its folder. */
  async adopt(folder: string): Promise<void> {
    for (const note of (await readdir(folder)).filter((file) => file.endsWith(NOTE))) {
      const name = note.slice(0, -NOTE.length);
      const part = await readPart(join(folder, name));
      if (!part || part.size <= (this.#parts.get(name)?.size ?? 0)) continue;
      await this.drop(name);
      for (const file of [name, note]) await rename(join(folder, file), join(this.#folder, file));
      this.#parts.set(name, part);
    }
  }

  /** Gives the name under which to keep a URL's body. A URL that is listed twice may need two. */
  claim(url: string, line: number): string {
    const hash = createHash('sha256').update(url).digest('hex').slice(0, 32);
    const second = `${hash}-${line}`;
    const name = this.#inUse.has(hash) || this.#parts.has(second) ? second : hash;
    this.#inUse.add(name);
    return name;
  }

  release(name: string): void {
    this.#inUse.delete(name);
  }

  get(name: string): Part | undefined {
    return this.#parts.get(name);
  }

  async drop(name: string): Promise<void> {
    this.#parts.delete(name);
    for (const file of [name + NOTE, name]) await rm(join(this.#folder, file), { force: true });
  }

  /** Adds to the part that `name` has, if any. Without a version, a body that fails is not kept. */
  async fill(name: string, body: AsyncIterable<Buffer>, version?: Version): Promise<WholeBody> {
    const path = join(this.#folder, name);
    const hash = createHash('sha256');
    let part = this.#parts.get(name);
    let bytes = part?.size ?? 0;
    const continued = bytes > 0;
    const file = await open(path, part ? 'r+' : 'w');
    try {
      for await (const chunk of body) {
        // A body that comes all at once is spared the note.
        if (!part && version && chunk.length !== version.length) {
          await writeFile(path + NOTE, JSON.stringify(version));
          this.#parts.set(name, (part = { size: 0, version }));
        }
        await writeAll(file, chunk, bytes);
        hash.update(chunk);
        bytes += chunk.length;
        if (part) part.size = bytes;
      }
    } catch (error) {
      if (!part?.size) await this.drop(name);
      throw error;
    } finally {
      await file.close();
    }
    if (this.#parts.delete(name)) await rm(path + NOTE);
    return { path, bytes, sha256: continued ? await hashFile(path) : hash.digest('hex') };
  }
}

export async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

async function writeAll(file: FileHandle, chunk: Buffer, position: number): Promise<void> {
  for (let done = 0; done < chunk.length;) {
    done += (await file.write(chunk, done, chunk.length - done, position + done)).bytesWritten;
  }
}

/** Undefined if a kill tore the note, or came between the two files. */
async function readPart(path: string): Promise<Part | undefined> {
  try {
    const version = JSON.parse(await readFile(path + NOTE, 'utf8')) as Version;
    const { size } = await stat(path);
    // A server refuses an empty range, so the last byte of a whole body is asked for again.
    return { version, size: size === version.length ? size - 1 : size };
  } catch {
    return undefined;
  }
}
