import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { describeError } from './http/failures.js';
import type { Settings } from './engine/fetcher.js';
import { toHttpUrl } from './list/entry.js';

export const USAGE = `Usage: weir-fetch LIST --out DIR [options]
       weir-fetch [options]       a demonstration, with no network

LIST is a file, or - for standard input. Each line has a URL, and then optionally
low, normal, high or critical. Bodies go to DIR/files/, and a line for each URL
to DIR/results.jsonl.

  --out DIR          where to write
  --resume           go on in DIR: skip what is whole, continue what is partial
  --header 'N: V'    send it to the origins that the list names (may be repeated)
  --proxy URL        go through an http or https proxy
  --max-size SIZE    refuse a larger body: bytes, or as in 500K, 20M, 2G (no limit)
  --concurrency N    requests at once, or "auto" to find the best number (32)
  --per-host N       requests at once to one host (4, or half of the concurrency)
  --rate N           requests a second to one host (no limit)
  --retries N        further attempts after a failure (5)
  --timeout S        seconds of silence that fail a request (15)
  --patience S       seconds to wait for a host that is down (20)
  --dashboard        serve live charts on loopback; with no list, run until Ctrl-C
  --port N           the dashboard's port (any that is free)
  --log              write the pool's events to standard error, as JSON lines
  -h, --help         show this

Exit status: 0 if all succeeded, 1 if any failed, 2 for misuse, 130 after Ctrl-C.`;

/** The command was typed wrongly. Nothing has been fetched. */
export class UsageError extends Error {}

/** For `catch`: blames the command line for a failure. */
export function misuse(what: string): (error: unknown) => never {
  return (error) => {
    throw new UsageError(`${what}: ${describeError(error)}`);
  };
}

export interface Paths {
  list: string;
  out: string;
  resume: boolean;
}

export interface Command {
  /** Absent for the demonstration. */
  paths: Paths | undefined;
  settings: Settings;
  log: boolean;
  /** Absent without `--dashboard`, and 0 for any free port. */
  port: number | undefined;
}

const VALUE = { type: 'string' } as const;
const OPTIONS = {
  out: VALUE,
  resume: { type: 'boolean' },
  header: { type: 'string', multiple: true },
  proxy: VALUE,
  'max-size': VALUE,
  concurrency: VALUE,
  'per-host': VALUE,
  rate: VALUE,
  retries: VALUE,
  timeout: VALUE,
  patience: VALUE,
  dashboard: { type: 'boolean' },
  port: VALUE,
  log: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

export function parseCommand(args: string[], env: NodeJS.ProcessEnv): Command | 'help' {
  const { values, positionals } = parseFlags(args);
  if (values.help) return 'help';
  const [list, extra] = positionals;
  if (extra !== undefined) {
    throw new UsageError(`Expected one list, but got also: ${extra} (with npm, put -- before it)`);
  }

  const { concurrency: given = list === undefined ? 'auto' : '32' } = values;
  const concurrency = given === 'auto' ? given : integer('concurrency', given, 1, ' or "auto"');
  const perHost = defaultPerHost(concurrency, list === undefined && values.dashboard === true);
  const settings: Settings = {
    concurrency,
    perHost: integer('per-host', values['per-host'] ?? String(perHost), 1),
    rate: values.rate === undefined ? Infinity : positive('rate', values.rate),
    retries: integer('retries', values.retries ?? '5', 0),
    timeout: Math.ceil(positive('timeout', values.timeout ?? '15') * 1000),
    patience: positive('patience', values.patience ?? '20') * 1000,
    headers: toHeaders(values.header ?? []),
    proxy: values.proxy === undefined ? undefined : toProxy(values.proxy),
    maxSize: values['max-size'] === undefined ? Infinity : toBytes(values['max-size']),
  };

  if (values.port !== undefined && !values.dashboard) {
    throw new UsageError('--port is for --dashboard');
  }
  return {
    paths: toPaths(list, values, typedIn(env)),
    settings,
    log: values.log ?? false,
    port: values.dashboard ? integer('port', values.port ?? '0', 0) : undefined,
  };
}

function defaultPerHost(concurrency: Settings['concurrency'], playground: boolean): number {
  // The dashboard's own origins need no politeness, and the pool needs room to grow.
  const most = playground ? 32 : 4;
  // One slow host must not take every worker.
  return concurrency === 'auto' ? most : Math.min(most, Math.ceil(concurrency / 2));
}

function toPaths(
  list: string | undefined,
  { out, resume = false }: { out?: string | undefined; resume?: boolean | undefined },
  base: string,
): Command['paths'] {
  if (list === undefined && out === undefined && !resume) return undefined;
  if (list === undefined) throw new UsageError('Missing the list: a file, or - for stdin');
  if (!out) throw new UsageError('Missing --out DIR');
  return { list: list === '-' ? list : resolve(base, list), out: resolve(base, out), resume };
}

/**
 * `npm start` moves to the package's root, and leaves where it was typed in INIT_CWD. But whatever
 * an npm script starts inherits that too, so it counts only if the script is this very command.
 */
function typedIn({ INIT_CWD, npm_lifecycle_script: script = '' }: NodeJS.ProcessEnv): string {
  const entry = /^node (\S+)/.exec(script)?.[1];
  return INIT_CWD && entry && resolve(entry) === process.argv[1] ? INIT_CWD : process.cwd();
}

function parseFlags(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const [problem = ''] = (error as Error).message.split(/\.\s/);
    // What Node calls ambiguous is an option followed by another, or by a negative number.
    throw new UsageError(
      problem.replace('argument is ambiguous', 'needs a value that does not start with a dash'),
    );
  }
}

/** Headers that frame a message or pick its bytes: with one of these, a wrong body could be saved. */
const OWN_HEADERS =
  /^((if-)?range|content-length|transfer-encoding|connection|keep-alive|upgrade|expect|proxy-authorization)$/;

function toHeaders(lines: string[]): Record<string, string> {
  const headers = new Map<string, string>();
  for (const line of lines) {
    const [, written, text] = /^([\w!#$%&'*+.^`|~-]+):([\t\P{Cc}]*)$/u.exec(line) ?? [];
    // The message leaves the header out, since it may hold a secret.
    if (!written) throw new UsageError("--header must look like 'Name: value', on one line");
    const name = written.toLowerCase();
    if (OWN_HEADERS.test(name)) throw new UsageError(`--header cannot set ${written}`);
    // undici writes a header as Latin-1, so this sends the bytes that were typed.
    const value = Buffer.from(text!.trim()).toString('latin1');
    const before = headers.get(name);
    headers.set(name, before ? `${before}${name === 'cookie' ? ';' : ','} ${value}` : value);
  }
  return Object.fromEntries(headers);
}

function toProxy(text: string): string {
  const url = toHttpUrl(text.includes('://') ? text : `http://${text}`);
  if (url?.pathname === '/') return url.href;
  throw new UsageError(`--proxy must be like http://host:3128, but got "${text}"`);
}

function toBytes(text: string): number {
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(number) * 1024 ** ['', ...'kmgt'].indexOf(unit.toLowerCase()));
  if (bytes > 0) return bytes;
  throw new UsageError(`--max-size must be like 1000, 500K, 20M or 2G, but got "${text}"`);
}

function integer(name: string, text: string, least: number, alternative = ''): number {
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new UsageError(
    `--${name} must be a whole number of at least ${least}${alternative}, but got "${text}"`,
  );
}

function positive(name: string, text: string): number {
  if (/^\d{0,9}\.?\d{1,9}$/.test(text) && Number(text) > 0) return Number(text);
  throw new UsageError(`--${name} must be a number above 0, but got "${text}"`);
}
