// What a structured clone does not tell or keep: how large a value is, and which views are Buffers.
import { Buffer } from 'node:buffer';
import { types } from 'node:util';

/** Cloning one field takes about as long as copying this many bytes. */
const FIELD_BYTES = 32;

/** Sent in the same message as the value that holds them, so that each arrives as the same object. */
export type Buffers = Uint8Array[] | undefined;

export interface Contents {
  /** An estimate. `Infinity` if a getter hides part of the value. */
  bytes: number;
  buffers: Buffers;
}

/** Calls no getter of an object's own, so that the clone is the only one to read it. */
export function survey(root: unknown): Contents {
  const contents: Contents = { bytes: 0, buffers: undefined };
  // Iterating over a set reaches what is added meanwhile, so depth costs no stack.
  const objects = new Set<object>();
  const add = (value: unknown): void => {
    contents.bytes += FIELD_BYTES + (typeof value === 'string' ? value.length : 0);
    if (typeof value === 'object' && value !== null) objects.add(value);
  };
  add(root);
  for (const object of objects) {
    // A clone refuses it, with a better error than its traps might throw.
    if (types.isProxy(object)) continue;
    if (Array.isArray(object)) for (const element of Object.values(object)) add(element);
    else if (ArrayBuffer.isView(object)) {
      if (Buffer.isBuffer(object)) (contents.buffers ??= []).push(object);
      add(object.buffer);
    } else if (types.isMap(object) || types.isSet(object)) for (const entry of object) add(entry);
    else if (types.isArrayBuffer(object)) contents.bytes += object.byteLength;
    else {
      for (const key of Object.keys(object)) {
        const field = Object.getOwnPropertyDescriptor(object, key)!;
        if ('value' in field) add(field.value);
        else contents.bytes = Infinity;
      }
    }
  }
  return contents;
}

/** Makes Buffers again of the plain views that they arrived as. */
export function restoreBuffers(buffers: Buffers): void {
  if (buffers) for (const view of buffers) Object.setPrototypeOf(view, Buffer.prototype as object);
}

/** A small Buffer is a slice of a block that Node shares out, and a clone would copy all of that. */
export function withOwnBytes(value: unknown): unknown {
  const isSlice = Buffer.isBuffer(value) && value.length < value.buffer.byteLength;
  if (!isSlice || types.isSharedArrayBuffer(value.buffer)) return value;
  return value.buffer.byteLength === Buffer.poolSize ? Buffer.alloc(value.length, value) : value;
}
