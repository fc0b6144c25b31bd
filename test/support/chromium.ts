// A real browser for tests. Put them under `describe.skipIf(!hasChromium)`.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const folders = (process.env.PATH ?? '').split(delimiter);
const executablePath =
  process.env.CHROMIUM ??
  ['chromium', 'chromium-browser']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

export const hasChromium = executablePath !== undefined;

const hint = 'chromium is not on PATH. Install it with: sudo apt-get install chromium';

if (!hasChromium) {
  if (process.env.WEIR_REQUIRE_CHROMIUM === '1') {
    throw new Error(`WEIR_REQUIRE_CHROMIUM is set, but ${hint}`);
  }
  process.stderr.write(`Skipping the browser tests: ${hint}\n`);
}

export async function launchChromium() {
  if (!hasChromium) throw new Error(hint);
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}
