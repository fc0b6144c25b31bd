import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const folders = (process.env.PATH ?? '').split(delimiter);
const executablePath =
  process.env.CHROMIUM ??
  ['chromium', 'chromium-browser']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

export const hasChromium = executablePath !== undefined;

if (!hasChromium) {
  const hint = 'chromium is not on PATH. Install it with: sudo apt-get install chromium';
  if (process.env.WEIR_REQUIRE_CHROMIUM === '1') {
    throw new Error(`WEIR_REQUIRE_CHROMIUM is set, but ${hint}`);
  }
  process.stderr.write(`Skipping the dashboard's browser tests: ${hint}\n`);
}

export async function launchChromium() {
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
    ],
  });
}
