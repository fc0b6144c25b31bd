import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Priority } from '@weir/pool';
import { Origin } from '../demo/origin.js';
import { findSamples } from '../demo/samples.js';
import { Fetcher, type Settings } from '../engine/fetcher.js';
import type { Entry } from '../list/entry.js';
import type { Draft, SavedFile } from '../output/output.js';
import { runInTerminal, type Views } from '../terminal.js';
import type { Dashboard } from './dashboard.js';

const NAMES = ['alpha', 'beta', 'gamma'];
const LATENCY = 100;
/** Each origin gets a new URL this often, unless it has too many unfinished. */
const ARRIVAL_GAP = 30;
const MAX_UNFINISHED = 400;

const NOWHERE: Draft = {
  part: undefined,
  write: countBytes,
  append: countBytes,
  drop: async () => {},
  release: () => {},
};

/** Fetches from three origins that the page controls, until Ctrl-C. Resolves to the exit status. */
export async function playground(
  settings: Settings,
  views: Views & { dashboard: Dashboard },
): Promise<number> {
  const { origins } = views.dashboard;
  const samples = await findSamples();
  const scratch = await mkdtemp(join(tmpdir(), 'weir-fetch-'));
  try {
    for (const name of NAMES) {
      origins.set(name, await new Origin(samples, 'healthy', LATENCY).listen());
    }
    console.log('Slow, break and heal three origins from the page. Ctrl-C ends it.');
    // Nothing is kept, so it can run for as long as anyone likes.
    const fetcher = new Fetcher(settings, {
      scratch,
      draft: () => NOWHERE,
      record: async () => {},
    });
    const urls = [...origins.values()].map(({ url }) => url);
    const list = arrivals(fetcher, urls, [...samples.keys()]);
    return await runInTerminal(fetcher, list, { ...views, quiet: true });
  } finally {
    for (const origin of origins.values()) origin.close();
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Steady demand, so that whatever moves on the charts is the pool's answer to the origins. */
async function* arrivals(
  fetcher: Fetcher,
  origins: string[],
  paths: string[],
): AsyncGenerator<Entry> {
  const unfinished = new Map(origins.map((origin) => [origin, new Set<number>()]));
  fetcher.on('result', ({ url, line }) => unfinished.get(new URL(url).origin)!.delete(line));
  for (let line = 0; ; await sleep(ARRIVAL_GAP, undefined, { ref: false })) {
    for (const [origin, lines] of unfinished) {
      if (lines.size >= MAX_UNFINISHED) continue;
      lines.add(++line);
      yield { line, url: origin + paths[line % paths.length]!, priority: Priority.Normal };
    }
  }
}

async function countBytes(body: AsyncIterable<Buffer>): Promise<SavedFile> {
  let bytes = 0;
  for await (const chunk of body) bytes += chunk.length;
  return { file: '', bytes, sha256: '' };
}
