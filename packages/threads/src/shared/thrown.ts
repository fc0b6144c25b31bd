// A structured clone keeps only an error's message, stack and cause, so errors are taken apart.
import { types } from 'node:util';

/** Anything thrown, in a form that can be cloned. One object per error, so cycles survive. */
export type Packed = { value: unknown } | { list: Packed[] } | PackedError;

export interface PackedError {
  /** The names of its classes, most derived first. */
  classes: string[];
  fields: [key: string, value: Packed, enumerable: boolean][];
}

const isError = (value: unknown): value is Error =>
  value instanceof Error || types.isNativeError(value);

/** Never throws: a value that cannot be cloned gives way to the error that says so. */
export function pack(thrown: unknown): Packed {
  try {
    return packValue(thrown, new Map());
  } catch (cloneError) {
    return packValue(isError(cloneError) ? cloneError : String(cloneError), new Map());
  }
}

function packValue(value: unknown, seen: Map<Error, Packed>): Packed {
  if (isError(value)) return seen.get(value) ?? packError(value, seen);
  if (Array.isArray(value) && value.some(isError)) {
    return { list: value.map((member) => packValue(member, seen)) };
  }
  return { value: structuredClone(value) };
}

function packError(error: Error, seen: Map<Error, Packed>): Packed {
  const packed: PackedError = { classes: classesOf(error), fields: [] };
  seen.set(error, packed);
  for (const key of new Set(['name', 'message', 'code', ...Object.getOwnPropertyNames(error)])) {
    if (!(key in error)) continue;
    try {
      const enumerable = Object.prototype.propertyIsEnumerable.call(error, key);
      packed.fields.push([key, packValue(Reflect.get(error, key), seen), enumerable]);
    } catch {
      // A field that cannot be read or cloned must not cost the caller the rest of the error.
    }
  }
  return packed;
}

function classesOf(value: object): string[] {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype ? [String(prototype.constructor?.name), ...classesOf(prototype)] : [];
}

/** `create` makes the blank error that receives the fields. */
export function unpack(
  packed: Packed,
  create: (error: PackedError) => Error,
  seen = new Map<Packed, Error>(),
): unknown {
  if ('value' in packed) return packed.value;
  if ('list' in packed) return packed.list.map((member) => unpack(member, create, seen));
  if (seen.has(packed)) return seen.get(packed);
  const error = create(packed);
  seen.set(packed, error);
  for (const [key, field, enumerable] of packed.fields) {
    const value = unpack(field, create, seen);
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}

/** Marks a failure that another attempt would only repeat. */
export function permanent<E>(error: E): E {
  if (isError(error)) Reflect.set(error, 'retryable', false);
  return error;
}
