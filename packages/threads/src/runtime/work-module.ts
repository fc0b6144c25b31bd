import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Invocation, RUNTIME_NAME } from '../shared/protocol.js';
import { permanent } from '../shared/thrown.js';

type Members = Record<string, unknown>;
type TsxApi = { register(): unknown };
type Task = (...args: unknown[]) => unknown;

const isObject = (value: unknown): value is Members => Object(value) === value;

/** The user's module, whose functions are the tasks. */
export class WorkModule {
  readonly #url: string;
  /** Where to look for an export, in order. */
  readonly #holders: Members[];
  readonly #holderByName = new Map<string, Members>();

  private constructor(url: string, holders: Members[]) {
    this.#url = url;
    this.#holders = holders;
  }

  static async load(url: string): Promise<WorkModule> {
    const namespace = await importModule(url);
    // For CommonJS this is `module.exports`, which alone has the exports that are assigned at run
    // time. It may also be a promise, for a module that has to prepare.
    const main: unknown = await namespace.default;
    if (!isObject(main)) return new WorkModule(url, [namespace]);
    // Later versions of Node also list it under that very name.
    const named: Members = { ...namespace, default: main };
    delete named['module.exports'];
    // In CommonJS, a method expects `module.exports` as its `this`.
    const mirrorsMain = Object.keys(named).every(
      (name) => name === 'default' || named[name] === main[name],
    );
    return new WorkModule(url, mirrorsMain ? [main, named] : [named, main]);
  }

  invoke(invocation: Invocation): unknown {
    const name = invocation[0];
    const holder = this.#holderByName.get(name) ?? this.#findHolder(name);
    return Reflect.apply(holder[name] as Task, holder, invocation.slice(1));
  }

  #findHolder(name: string): Members {
    const holder = this.#holders.find((candidate) => isTask(candidate, name));
    if (holder) {
      this.#holderByName.set(name, holder);
      return holder;
    }
    const names = [...new Set(this.#holders.flatMap(tasksOf))].sort();
    const known = names.length > 0 ? `It exports ${names.join(', ')}.` : 'It exports none.';
    throw permanent(
      new TypeError(`${this.#url} exports no function named ${JSON.stringify(name)}. ${known}`),
    );
  }
}

/** Methods of a class count, and what every object or function inherits does not. */
function isTask(holder: Members, name: string): boolean {
  if (!Object.hasOwn(holder, name)) {
    if (name in (typeof holder === 'function' ? Function : Object).prototype) return false;
  }
  return typeof holder[name] === 'function';
}

function tasksOf(holder: Members): string[] {
  const inherited = Object.getOwnPropertyNames(Object.getPrototypeOf(holder) ?? {});
  return [...Object.keys(holder), ...inherited].filter((name) => isTask(holder, name));
}

async function importModule(url: string): Promise<Members> {
  if (/\.[cm]?tsx?$/.test(new URL(url).pathname)) {
    const required = requireTypeScript(url);
    if (required) return required;
    await registerTsx(url);
  }
  try {
    return (await import(url)) as Members;
  } catch (error) {
    throw shortenImporter(error);
  }
}

/** Node names the importer of a missing module, and this one's URL is all of its source. */
function shortenImporter(error: unknown): unknown {
  if (!isObject(error)) return error;
  for (const key of ['stack', 'message']) {
    const text = error[key];
    if (typeof text !== 'string') continue;
    Reflect.set(error, key, text.replaceAll(import.meta.url, RUNTIME_NAME));
  }
  return error;
}

/** A loader such as `-r ts-node/register` teaches only `require` to read TypeScript. */
function requireTypeScript(url: string): Members | undefined {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const preloadsCommonJs = /(^| )(-r|--require)[ =]/.test(flags);
  const hooksImports = /(^| )--(import|(experimental-)?loader)[ =]/.test(flags);
  if (!preloadsCommonJs || hooksImports || !url.startsWith('file:')) return undefined;
  const require = createRequire(url);
  if (!require.extensions['.ts']) return undefined;
  const exports: unknown = require(fileURLToPath(url));
  return isObject(exports) && exports.__esModule ? exports : { default: exports };
}

/** Under tsx, a thread inherits the flags but, in some versions of Node, not the hooks. */
async function registerTsx(url: string): Promise<void> {
  const preload = process.execArgv
    .map((flag) => flag.replace(/^--import=/, ''))
    .find((flag) => /^tsx(\/esm)?$|^file:.*\/tsx\/dist\/loader\.mjs$/.test(flag));
  if (preload === undefined) return;
  const require = createRequire(preload.startsWith('file:') ? preload : url);
  // `import.meta.resolve` cannot start from another module, and only the ESM build finds its hooks.
  const esmApi = pathToFileURL(require.resolve('tsx/esm/api').replace(/\.cjs$/, '.mjs'));
  (require('tsx/cjs/api') as TsxApi).register();
  ((await import(esmApi.href)) as TsxApi).register();
}
