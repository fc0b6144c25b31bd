import { MAX_COMPACT_LENGTH, Tag, VIEWS, word, wordAsBigInt, wordAsFloat } from './format.js';

/** Decodes the character codes of a compact form, where they lie. */
export const readCompact = (codes: Uint16Array, start: number): unknown =>
  new Reader(codes, start).value();

export function copyCompact(text: string, codes: Uint16Array, start: number): void {
  for (let index = 0; index < text.length; index++) codes[start + index] = text.charCodeAt(index);
}

const scratch = new Uint16Array(MAX_COMPACT_LENGTH);

export function fromCompact(text: string): unknown {
  copyCompact(text, scratch, 0);
  return readCompact(scratch, 0);
}

class Reader {
  readonly #codes: Uint16Array;
  #position: number;

  constructor(codes: Uint16Array, start: number) {
    this.#codes = codes;
    this.#position = start;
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
    return String.fromCharCode.apply(undefined, this.#fill(new Array<number>(this.#code())));
  }

  #float(): number {
    this.#fill(word);
    return wordAsFloat[0]!;
  }

  #fill<T extends Uint8Array | number[]>(target: T): T {
    for (let index = 0; index < target.length; index++) target[index] = this.#code();
    return target;
  }

  #code(): number {
    return this.#codes[this.#position++]!;
  }
}
