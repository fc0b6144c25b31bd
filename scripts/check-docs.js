// Type-checks every `ts` and `js` sample against the built packages, and runs the complete ones.
// Usage: node scripts/check-docs.js [page.md ...]
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { compile, compiledName } from './docs/compile.js';
import { findSamples } from './docs/samples.js';
import { build } from './support/build.js';
import { writeBundle } from './support/bundle.js';
import { createUserProject } from './support/user-project.js';
import { bundled, packages, projects, root } from './support/workspace.js';

const HANG_LIMIT = 30_000;

function everyPage() {
  const readmes = [root, ...projects.map(({ dir }) => dir)].map((dir) => join(dir, 'README.md'));
  const docs = readdirSync(join(root, 'docs'), { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(root, 'docs', file));
  return [...readmes.filter(existsSync), ...docs];
}

function buildWhatIsImported(samples) {
  const names = packages
    .map(({ manifest }) => manifest.name)
    .filter((name) => samples.some(({ code }) => code.includes(name)));
  if (names.length > 0) build(names);
}

/** For the samples that import `weir/pool` and the like, as after an install from git. */
function addRootPackage(project) {
  build(bundled.map(({ manifest }) => manifest.name));
  const dir = join(project, 'node_modules/weir');
  cpSync(join(root, 'package.json'), join(dir, 'package.json'));
  writeBundle(dir);
}

function runSample({ file, line }, cwd) {
  const options = { cwd, timeout: HANG_LIMIT, killSignal: 'SIGKILL', maxBuffer: Infinity };
  return new Promise((done) => {
    const child = execFile(process.execPath, [compiledName(file)], options, (error, _, stderr) => {
      if (!error) return done([]);
      const what = error.killed ? 'did not end' : `ended with ${error.code ?? error.signal}`;
      done([{ line, message: `The sample ${what}\n${stderr}` }]);
    });
    child.stdin.end();
  });
}

async function checkPage(samples, project) {
  const twice = samples.filter(({ file }, i) => samples.findIndex((s) => s.file === file) < i);
  if (twice.length > 0) {
    return twice.map(({ file, line }) => ({ line, message: `${file} is on this page already` }));
  }
  const dir = mkdtempSync(join(project, 'page-'));
  const errors = compile(samples, dir);
  if (errors.length > 0) return errors;
  const runs = samples.filter(({ runs }) => runs).map((sample) => runSample(sample, dir));
  return (await Promise.all(runs)).flat();
}

// npm runs a script from the root, and says in INIT_CWD where the command was typed.
const chosen = process.argv.slice(2).map((page) => resolve(process.env.INIT_CWD ?? '.', page));
for (const path of chosen.filter((page) => !existsSync(page))) {
  console.error(`No such page: ${path}`);
  process.exit(2);
}
const pages = (chosen.length > 0 ? chosen : everyPage())
  .map((path) => ({ name: relative(root, path), samples: findSamples(readFileSync(path, 'utf8')) }))
  .filter(({ samples }) => samples.length > 0);

const allSamples = pages.flatMap(({ samples }) => samples);
buildWhatIsImported(allSamples);
const project = createUserProject();
try {
  if (allSamples.some(({ code }) => code.includes("'weir/"))) addRootPackage(project.dir);
  for (const { name, samples } of pages) {
    const errors = await checkPage(samples, project.dir);
    for (const { line, message } of errors) console.error(`${name}:${line}: ${message}`);
    const ran = samples.filter(({ runs }) => runs).length;
    if (errors.length > 0) process.exitCode = 1;
    else console.log(`${name}: ${samples.length} type-checked, ${ran} run`);
  }
} finally {
  project.remove();
}
