// Compares each package's built types with its checked-in report, so that no change to the public
// API goes unreviewed. Usage: node scripts/check-api.js [--update]
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { build } from './support/build.js';
import { packages, root } from './support/workspace.js';

/** Without comments, and sorted, so that rewording a comment or moving a file changes nothing. */
function declarationsOf(file) {
  const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true });
  const nameOf = (node) => (node.name ?? node.declarationList?.declarations[0].name)?.text ?? '';
  // The sort is stable, which keeps overloads in their order.
  return source.statements
    .toSorted((a, b) => nameOf(a).localeCompare(nameOf(b), 'en'))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, source));
}

async function reportOn({ dir, manifest }, filepath) {
  const declarations = declarationsOf(join(dir, manifest.exports['.'].import.types));
  const page = [
    `# API report: ${manifest.name}`,
    'Written by `npm run update:api`.',
    ['```ts', declarations.join('\n\n'), '```'].join('\n'),
  ];
  return format(page.join('\n\n'), { ...(await resolveConfig(filepath)), filepath });
}

const { values } = parseArgs({ options: { update: { type: 'boolean' } } });
build(packages.map(({ manifest }) => manifest.name));

for (const each of packages) {
  const path = join(each.dir, 'api-report.md');
  const report = await reportOn(each, path);
  if (existsSync(path) && readFileSync(path, 'utf8') === report) continue;
  if (values.update) {
    writeFileSync(path, report);
    console.log(`Updated ${relative(root, path)}`);
  } else {
    const diff = ['--no-pager', 'diff', '--no-index', relative(root, path), '-'];
    spawnSync('git', diff, { cwd: root, input: report, stdio: ['pipe', 'inherit', 'inherit'] });
    console.error(`The API of ${each.manifest.name} has changed. If meant: npm run update:api`);
    process.exitCode = 1;
  }
}
