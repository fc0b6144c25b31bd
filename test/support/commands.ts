// Helpers for the checks that run real commands in projects outside the checkout.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { createTemporaryFolder } from '../../scripts/support/user-project.js';
import { root } from '../../scripts/support/workspace.js';

/** The path of one of the workspace's own tools. */
export const tool = (name) => join(root, 'node_modules/.bin', name);

/** Resolves with what the command printed; if it fails, rejects with that and its error output. */
export function run(command, args, options) {
  return new Promise((resolve, reject) => {
    const settings = { maxBuffer: Infinity, killSignal: 'SIGKILL', ...options };
    const child = execFile(command, args, settings, (error, stdout) => {
      if (!error) return resolve(stdout.trim());
      reject(new Error(`${error.killed ? 'Did not end. ' : ''}${error.message}\n${stdout}`));
    });
    child.stdin.end();
  });
}

/** A folder that lasts until the end of the test file. */
export function useTemporaryFolder() {
  const { dir, remove } = createTemporaryFolder();
  afterAll(remove);
  return dir;
}

/** Writes `{ path: content }` under `dir`. Content that is not a string is written as JSON. */
export function writeFiles(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

export function git(cwd, ...args) {
  const config = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  return run('git', [...config.flatMap((setting) => ['-c', setting]), ...args], { cwd });
}

/** Makes `dir` a repository with no remote, holding the checkout as it is now, committed or not. */
export async function copyRepository(dir) {
  const listed = await git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(dir, file));
  }
  await git(dir, 'init', '--initial-branch=main');
  await git(dir, 'add', '--all');
  await git(dir, 'commit', '--message=Copy');
}
