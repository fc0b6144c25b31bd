// Installs and builds, so that `npm start` and `npm test` work in a fresh clone with only Node.
// Usage: node scripts/setup.js [--verbose] [package to build, with its dependencies]
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  options: { verbose: { type: 'boolean' } },
  allowPositionals: true,
});
process.chdir(resolve(import.meta.dirname, '..'));

function run(command, args) {
  // Standard input and output belong to the program that runs next.
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    stdio: values.verbose ? ['ignore', 'inherit', 'inherit'] : ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
    shell: process.platform === 'win32',
    env: {
      ...process.env,
      PATH: resolve('node_modules/.bin') + delimiter + process.env.PATH,
      TURBO_TELEMETRY_DISABLED: '1',
    },
  });
  if (status === 0) return;
  console.error(stdout ?? '', stderr ?? '', error ?? '');
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(1);
}

function fingerprintManifests() {
  const workspaces = ['packages', 'apps']
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}/package.json`));
  const hash = createHash('sha256');
  for (const file of ['pnpm-lock.yaml', 'pnpm-workspace.yaml', 'package.json', ...workspaces]) {
    if (existsSync(file)) hash.update(readFileSync(file));
  }
  return hash.digest('hex');
}

const stamp = 'node_modules/.weir-installed';
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== fingerprintManifests()) {
  console.error('Installing and building...');
  const { packageManager } = JSON.parse(readFileSync('package.json', 'utf8'));
  run('npx', ['--yes', packageManager, 'install', '--config.confirmModulesPurge=false']);
  writeFileSync(stamp, fingerprintManifests());
}
run('turbo', ['run', 'build', ...positionals.map((name) => `--filter=${name}...`)]);
