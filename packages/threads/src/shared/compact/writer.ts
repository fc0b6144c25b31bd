import { Buffer } from 'node:buffer';
import { types } from 'node:util';
import { MAX_COMPACT_LENGTH, Tag, VIEWS, word, wordAsBigInt, wordAsFloat } from './format.js';

const MAX_OBJECTS = 16;
const VIEW_PROTOTYPES: unknown[] = VIEWS.map((View) => View.prototype);

/** Unlike `getOwnPropertyDescriptor`, it makes no garbage. */
const lookupGetter = Reflect.get(Object.prototype, '__lookupGetter__') as (key: string) => unknown;

/** Reused, because garbage made during a burst has the collector copy all that is queued. */
let spareWriter: Writer | undefined;

/** With a `name`, encodes `[name, ...value]`. */
function encode(value: unknown, name: string | undefined): string | undefined {
  const writer = spareWriter ?? new Writer();
  // A getter on an array could call back in here.
  spareWriter = undefined;
  const written = name === undefined ? writer.value(value) : writer.call(name, value as unknown[]);
  const text = written ? writer.toText() : undefined;
  writer.reset();
  spareWriter = writer;
  return text;
}

export const toCompact = (value: unknown): string | undefined => encode(value, undefined);

export const callToCompact = (name: string, args: readonly unknown[]): string | undefined =>
  encode(args, name);

/** Each method returns false to decline. Getters are declined unread, so the clone reads them once. */
class Writer {
  readonly #codes: number[] = [];
  #length = 0;
  /** A clone keeps two references to one object as such, and this form cannot. */
  readonly #seen = new Array<object | undefined>(MAX_OBJECTS).fill(undefined);
  #objects = 0;

  toText(): string | undefined {
    if (!this.#fits(0)) return undefined;
    if (this.#codes.length > this.#length) this.#codes.length = this.#length;
    return String.fromCharCode.apply(undefined, this.#codes);
  }

  reset(): void {
    this.#length = 0;
    while (this.#objects > 0) this.#seen[--this.#objects] = undefined;
  }

  call(name: string, args: readonly unknown[]): boolean {
    return this.#header(Tag.Array, 1 + args.length) && this.value(name) && this.#items(args);
  }

  value(value: unknown): boolean {
    switch (typeof value) {
      case 'undefined':
        return this.#code(Tag.Undefined);
      case 'boolean':
        return this.#code(value ? Tag.True : Tag.False);
      case 'number':
        if (!Object.is(value, value | 0)) return this.#float(Tag.Float64, value);
        this.#code(Tag.Int32);
        for (let shift = 0; shift < 32; shift += 8) this.#code((value >> shift) & 255);
        return true;
      case 'bigint':
        wordAsBigInt[0] = value;
        return wordAsBigInt[0] === value && this.#code(Tag.BigInt64) && this.#bytes(word);
      case 'string':
        return this.#code(Tag.String) && this.#string(value);
      case 'object':
        return value === null ? this.#code(Tag.Null) : this.#object(value);
      default:
        return false;
    }
  }

  #object(value: object): boolean {
    if (!this.#isNew(value) || types.isProxy(value)) return false;
    const prototype: unknown = Object.getPrototypeOf(value);
    if (Array.isArray(value)) return prototype === Array.prototype && this.#array(value);
    if (ArrayBuffer.isView(value)) return this.#view(value, prototype);
    if (prototype === Object.prototype) return this.#record(value);
    if (prototype !== Date.prototype || !types.isDate(value)) return false;
    return this.#float(Tag.Date, Date.prototype.getTime.call(value));
  }

  #array(array: unknown[]): boolean {
    if (!this.#fits(array.length)) return false;
    // Indices come first, so this rules out both holes and the named properties of a RegExp match.
    const keys = Object.keys(array);
    if (keys.length !== array.length) return false;
    if (keys.length > 0 && keys.at(-1) !== String(keys.length - 1)) return false;
    return this.#header(Tag.Array, array.length) && this.#items(array);
  }

  #items(items: readonly unknown[]): boolean {
    for (let index = 0; index < items.length; index++) {
      if (!this.#fits(1) || !this.value(items[index])) return false;
    }
    return true;
  }

  #record(record: object): boolean {
    // An `arguments` object looks plain, and cannot be cloned.
    if (Symbol.iterator in record) return false;
    this.#header(Tag.Object, 0);
    const sizeAt = this.#length - 1;
    for (const key in record) {
      // The reader assigns its fields, which for the likes of `__proto__` may not make one.
      if (key in Object.prototype || lookupGetter.call(record, key)) return false;
      if (!this.#string(key) || !this.value(record[key as keyof object])) return false;
      this.#codes[sizeAt]!++;
    }
    return true;
  }

  #view(view: ArrayBufferView, prototype: unknown): boolean {
    const isBuffer = prototype === Buffer.prototype;
    const index = isBuffer ? 0 : VIEW_PROTOTYPES.indexOf(prototype);
    const { byteLength } = view;
    // An empty one may be detached.
    if (index < 0 || byteLength === 0 || !this.#fits(byteLength)) return false;

    const { buffer } = view;
    if (!(buffer instanceof ArrayBuffer) || Reflect.get(buffer, 'resizable')) return false;
    // A clone has the whole of the buffer. The rest of Node's shared pool is nobody's to read.
    const pooled = isBuffer && buffer.byteLength === Buffer.poolSize;
    if (!(pooled || byteLength === buffer.byteLength) || !this.#isNew(buffer)) return false;
    this.#header(Tag.View + index, byteLength);
    return this.#bytes(index === 0 ? (view as Uint8Array) : new Uint8Array(buffer));
  }

  #string(text: string): boolean {
    if (!this.#fits(text.length)) return false;
    this.#code(text.length);
    for (let index = 0; index < text.length; index++) this.#code(text.charCodeAt(index));
    return true;
  }

  #float(tag: Tag, value: number): boolean {
    wordAsFloat[0] = value;
    return this.#code(tag) && this.#bytes(word);
  }

  #bytes(bytes: Uint8Array): true {
    for (let index = 0; index < bytes.length; index++) this.#code(bytes[index]!);
    return true;
  }

  #header(tag: Tag, size: number): true {
    return this.#code(tag) && this.#code(size);
  }

  #code(code: number): true {
    this.#codes[this.#length++] = code;
    return true;
  }

  #fits(more: number): boolean {
    return this.#length + more <= MAX_COMPACT_LENGTH;
  }

  #isNew(value: object): boolean {
    if (this.#objects === MAX_OBJECTS) return false;
    for (let index = 0; index < this.#objects; index++) {
      if (this.#seen[index] === value) return false;
    }
    this.#seen[this.#objects++] = value;
    return true;
  }
}
