// Runs before anything is installed, so it may import only Node's own modules.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { projects, readManifest, root } from './workspace.js';

// npm hands its own flags down to scripts. pnpm would take these as meant for it, and install
// globally, or without the build tools, or the binaries of every platform.
const CALLERS_FLAGS = /^npm_config_(global|location|force|omit|only|production|dry_run)$/i;

function run(command, args, { cwd = root, verbose = false, env = {} }) {
  // Standard input and output belong to the program that runs next.
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd,
    stdio: verbose ? ['ignore', 'inherit', 'inherit'] : ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
    shell: process.platform === 'win32',
    env: {
      ...Object.fromEntries(Object.entries(process.env).filter(([k]) => !CALLERS_FLAGS.test(k))),
      PATH: join(root, 'node_modules/.bin') + delimiter + process.env.PATH,
      TURBO_TELEMETRY_DISABLED: '1',
      ...env,
    },
  });
  if (status === 0) return;
  console.error(stdout ?? '', stderr ?? '', error ?? '');
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(1);
}

function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files.filter(existsSync)) hash.update(readFileSync(file));
  return hash.digest('hex');
}

function installIfChanged(dir, { members = [], flags = [], verbose, message }) {
  const manifests = [
    ...['pnpm-lock.yaml', 'pnpm-workspace.yaml'].map((file) => join(dir, file)),
    ...[dir, ...members].map((member) => join(member, 'package.json')),
  ];
  const stamp = join(dir, 'node_modules/.weir-installed');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint(manifests)) return;
  console.error(message);
  const pnpm = ['--yes', readManifest(root).packageManager];
  const install = ['install', '--config.confirmModulesPurge=false', ...flags];
  run('npx', [...pnpm, ...install], { cwd: dir, verbose });
  writeFileSync(stamp, fingerprint(manifests));
}

/** Installs the workspace, unless nothing has changed. */
export function install({ verbose } = {}) {
  const members = projects.map(({ dir }) => dir);
  installIfChanged(root, { members, verbose, message: 'Installing and building...' });
}

/** Installs the large tools of one check, which its folder pins apart from the workspace. */
export function installTools(dir) {
  const flags = ['--ignore-workspace', '--frozen-lockfile'];
  installIfChanged(dir, { flags, message: 'Installing the tools for this check...' });
}

/**
 * Builds the named projects with their dependencies, or with no names, everything. The type
 * declarations take most of the time, so a caller that only runs the code can leave them out.
 */
export function build(names = [], { verbose, types = true } = {}) {
  const filters = names.map((name) => `--filter=${name}...`);
  const env = { WEIR_NO_TYPES: types ? undefined : '1' };
  run('turbo', ['run', 'build', ...filters], { verbose, env });
}
