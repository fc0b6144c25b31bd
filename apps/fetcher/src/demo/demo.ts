import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Priority } from '@weir/pool';
import { Fetcher, type Settings } from '../engine/fetcher.js';
import { Output } from '../output/output.js';
import { hashFile } from '../output/partials.js';
import type { Result } from '../output/results-file.js';
import { runInTerminal, type Views } from '../terminal.js';
import { scheduleOutage, startOrigins } from './origins.js';
import { findSamples } from './samples.js';
import { recordStory } from './story.js';

/** Fetches real files from four origins on loopback. Resolves to the exit status. */
export async function demo(settings: Settings, views: Views): Promise<number> {
  const samples = await findSamples();
  const directory = await mkdtemp(join(tmpdir(), 'weir-fetch-'));
  const origins = await startOrigins(samples);
  const servers = Object.values(origins);
  let output: Output | undefined;
  try {
    console.log(`Fetching ${samples.size} files from four origins on loopback, through one pool.`);
    scheduleOutage(origins.flaky);
    const list = [...samples.keys()].map((path, index) => ({
      line: index + 1,
      url: servers[index % servers.length]!.url + path,
      priority: path.endsWith('.md') ? Priority.Low : Priority.Normal,
    }));

    output = await Output.open(directory);
    const fetcher = new Fetcher(settings, output);
    const results: Result[] = [];
    fetcher.on('result', (result) => results.push(result));
    const tellStory = recordStory(fetcher, origins);
    const status = await runInTerminal(fetcher, list, { ...views, quiet: true });

    let verified = 0;
    for (const { url, file, sha256 } of results) {
      if (file === null) continue;
      const copies = [samples.get(new URL(url).pathname)!, join(directory, file)];
      if ((await Promise.all(copies.map(hashFile))).every((hash) => hash === sha256)) verified++;
      else console.error(`The SHA-256 of ${url} does not match`);
    }
    console.log(`\n${tellStory()}\n`);
    console.log(`${verified} of ${list.length} files have the SHA-256 of the original on disk.`);
    return status || (verified === list.length ? 0 : 1);
  } finally {
    for (const server of servers) server.close();
    await output?.close(true);
    await rm(directory, { recursive: true, force: true });
  }
}
