// A small value as a short string, which can cross through shared memory for far less than a
// message costs. It decodes to what a structured clone would give; any other value is declined.

export const MAX_COMPACT_LENGTH = 512;

/** Each value is one of these, and then its contents. A size takes one character. */
export const enum Tag {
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

export const VIEWS = [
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

// Three ways to see the same eight bytes.
export const word = new Uint8Array(8);
export const wordAsFloat = new Float64Array(word.buffer);
export const wordAsBigInt = new BigInt64Array(word.buffer);
