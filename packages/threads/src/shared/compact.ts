// A small value as a short string, which can cross through shared memory for far less than a
// message costs. It decodes to what a structured clone would give; any other value is declined.
import { Buffer } from 'node:buffer';
import { types } from 'node:util';

export const MAX_COMPACT_LENGTH = 512;
const MAX_OBJECTS = 16;

/** Each value is one of these, and then its contents. A size takes one character. */
const enum Tag {
  Undefined,
  Null,
  False,
  True,
  Int32,
  Float64,
  BigInt64,
  String,
  Array,
  Object,
  Date,
  /** Plus its index in `VIEWS`. */
  View,
}

const VIEWS = [
  Uint8Array,
  Uint8ClampedArray,
  Uint16Array,
  Uint32Array,
  Int8Array,
  Int16Array,
  Int32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
];
const VIEW_PROTOTYPES: unknown[] = VIEWS.map((View) => View.prototype);

// Three ways to see the same eight bytes.
const word = new Uint8Array(8);
const wordAsFloat = new Float64Array(word.buffer);
const wordAsBigInt = new BigInt64Array(word.buffer);

export function toCompact(value: unknown): string | undefined {
  const writer = new Writer();
  return writer.value(value) ? writer.finish() : undefined;
}

/** Encodes `[name, ...args]`. */
export function callToCompact(name: string, args: readonly unknown[]): string | undefined {
  const writer = new Writer();
  return writer.call(name, args) ? writer.finish() : undefined;
}

export function fromCompact(text: string): unknown {
  return new Reader(text).value();
}

/** Each method returns false to decline. Getters are declined unread, so the clone reads them once. */
class Writer {
  readonly #codes: number[] = [];
  /** A clone keeps two references to one object as such, and this form cannot. */
  readonly #seen: object[] = [];

  finish(): string | undefined {
    return this.#fits(0) ? String.fromCharCode(...this.#codes) : undefined;
  }

  call(name: string, args: readonly unknown[]): boolean {
    this.#codes.push(Tag.Array, 1 + args.length);
    return this.value(name) && this.#items(args);
  }

  value(value: unknown): boolean {
    switch (typeof value) {
      case 'undefined':
        return this.#tag(Tag.Undefined);
      case 'boolean':
        return this.#tag(value ? Tag.True : Tag.False);
      case 'number':
        if (!Object.is(value, value | 0)) return this.#float(Tag.Float64, value);
        this.#codes.push(Tag.Int32, value & 255, (value >> 8) & 255, (value >> 16) & 255);
        this.#codes.push(value >>> 24);
        return true;
      case 'bigint':
        wordAsBigInt[0] = value;
        return wordAsBigInt[0] === value && this.#tag(Tag.BigInt64) && this.#bytes(word);
      case 'string':
        return this.#tag(Tag.String) && this.#string(value);
      case 'object':
        return value === null ? this.#tag(Tag.Null) : this.#object(value);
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
    this.#codes.push(Tag.Array, array.length);
    return this.#items(array);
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
    const keys = Object.keys(record);
    this.#codes.push(Tag.Object, keys.length);
    for (const key of keys) {
      const field = Object.getOwnPropertyDescriptor(record, key);
      // The reader assigns its fields, which for the likes of `__proto__` may not make one.
      if (!field || !('value' in field) || key in Object.prototype) return false;
      if (!this.#string(key) || !this.value(field.value)) return false;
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
    this.#codes.push(Tag.View + index, byteLength);
    return this.#bytes(index === 0 ? (view as Uint8Array) : new Uint8Array(buffer));
  }

  #string(text: string): boolean {
    if (!this.#fits(text.length)) return false;
    this.#codes.push(text.length);
    for (let index = 0; index < text.length; index++) this.#codes.push(text.charCodeAt(index));
    return true;
  }

  #float(tag: Tag, value: number): boolean {
    wordAsFloat[0] = value;
    return this.#tag(tag) && this.#bytes(word);
  }

  #bytes(bytes: Uint8Array): true {
    for (let index = 0; index < bytes.length; index++) this.#codes.push(bytes[index]!);
    return true;
  }

  #tag(tag: Tag): true {
    this.#codes.push(tag);
    return true;
  }

  #fits(more: number): boolean {
    return this.#codes.length + more <= MAX_COMPACT_LENGTH;
  }

  #isNew(value: object): boolean {
    return !this.#seen.includes(value) && this.#seen.push(value) <= MAX_OBJECTS;
  }
}

class Reader {
  readonly #text: string;
  #position = 0;

  constructor(text: string) {
    this.#text = text;
  }

  value(): unknown {
    const tag: Tag = this.#code();
    switch (tag) {
      case Tag.Undefined:
        return undefined;
      case Tag.Null:
        return null;
      case Tag.False:
        return false;
      case Tag.True:
        return true;
      case Tag.Int32:
        return this.#code() | (this.#code() << 8) | (this.#code() << 16) | (this.#code() << 24);
      case Tag.Float64:
        return this.#float();
      case Tag.BigInt64:
        this.#fill(word);
        return wordAsBigInt[0];
      case Tag.String:
        return this.#string();
      case Tag.Array:
        return this.#array();
      case Tag.Object:
        return this.#record();
      case Tag.Date:
        return new Date(this.#float());
      default:
        return this.#view(tag - Tag.View);
    }
  }

  #array(): unknown[] {
    const array: unknown[] = [];
    for (let left = this.#code(); left > 0; left--) array.push(this.value());
    return array;
  }

  #record(): object {
    const record: Record<string, unknown> = {};
    for (let left = this.#code(); left > 0; left--) record[this.#string()] = this.value();
    return record;
  }

  #view(index: number): ArrayBufferView {
    const bytes = this.#fill(new Uint8Array(this.#code()));
    return index === 0 ? bytes : new VIEWS[index]!(bytes.buffer);
  }

  #string(): string {
    const length = this.#code();
    return this.#text.slice(this.#position, (this.#position += length));
  }

  #float(): number {
    this.#fill(word);
    return wordAsFloat[0]!;
  }

  #fill<T extends Uint8Array>(bytes: T): T {
    for (let index = 0; index < bytes.length; index++) bytes[index] = this.#code();
    return bytes;
  }

  #code(): number {
    return this.#text.charCodeAt(this.#position++);
  }
}
