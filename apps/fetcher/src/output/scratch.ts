import { mkdtemp, readdir, readlink, realpath } from 'node:fs/promises';
import { join } from 'node:path';

const PREFIX = '.partial-';

/** A folder for one run's temporary files. Its name says whose it is. */
export function createScratch(directory: string): Promise<string> {
  return mkdtemp(join(directory, `${PREFIX}${process.pid}-`));
}

/** The folders that earlier runs left. Rejects if one of those runs is still going. */
export async function findLeftovers(directory: string): Promise<string[]> {
  const names = (await readdir(directory, { withFileTypes: true }))
    .filter((entry) => entry.isDirectory() && /^\.partial-(\d+-)?\w{6}$/.test(entry.name))
    .map(({ name }) => name);
  for (const name of names) {
    const pid = Number(/-(\d+)-/.exec(name)?.[1]);
    if (pid && pid !== process.pid && (await isWorkingIn(directory, pid))) {
      throw new Error(`process ${pid} is still fetching there`);
    }
  }
  return names.map((name) => join(directory, name));
}

async function isWorkingIn(directory: string, pid: number): Promise<boolean> {
  if (process.platform !== 'linux') return exists(pid);
  // In a container, ids are soon used again and the dead may never be reaped. Open files do not lie.
  const results = join(await realpath(directory), 'results.');
  for (const descriptor of await readdir(`/proc/${pid}/fd`).catch(() => [])) {
    const file = await readlink(`/proc/${pid}/fd/${descriptor}`).catch(() => '');
    if (file.startsWith(results)) return true;
  }
  return false;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
