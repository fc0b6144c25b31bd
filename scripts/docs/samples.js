import { parse } from 'node:path';

// Every fence is matched, so that one quoted inside another is not taken for a sample.
const FENCE = /^(?<indent>[ >]*)(?<ticks>`{3,})(?<language>\w*).*\n(?<body>[^]*?)^[ >]*\k<ticks>/gm;
const EXTENSIONS = { ts: 'ts', typescript: 'ts', js: 'js', javascript: 'js' };
const FILE_NAME = /^\/\/ ([\w-]+(?:\.[\w-]+)*\.[cm]?[jt]s)(?=$|[\s:,])/;
const DECLARATION = /^(export )?declare /m;

/**
 * The samples of a Markdown page, each as `{ file, line, code, runs }`. `line` is the fence's.
 * One does not run if it is there for another to load, or needs something that is only declared.
 */
export function findSamples(markdown) {
  const text = markdown.replaceAll('\r\n', '\n');
  const samples = [];
  for (const { groups, index } of text.matchAll(FENCE)) {
    const extension = EXTENSIONS[groups.language];
    if (!extension) continue;
    const line = text.slice(0, index).split('\n').length;
    const code = groups.body.replace(new RegExp(`^[ >]{0,${groups.indent.length}}`, 'gm'), '');
    samples.push({ file: FILE_NAME.exec(code)?.[1] ?? `line-${line}.${extension}`, line, code });
  }

  const loads = (sample, other) =>
    sample !== other && sample.code.includes(`./${parse(other.file).name}.`);

  function isComplete(sample) {
    const needed = new Set([sample]);
    for (const each of needed) {
      for (const other of samples) if (loads(each, other)) needed.add(other);
    }
    return ![...needed].some(({ code }) => DECLARATION.test(code));
  }

  return samples.map((sample) => ({
    ...sample,
    runs: isComplete(sample) && !samples.some((other) => loads(other, sample)),
  }));
}
