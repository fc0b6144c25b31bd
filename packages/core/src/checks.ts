// Each check returns its value, or throws an error that names the option, its range and the value.

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** The error for a bad value: `RangeError` if it has the right type, else `TypeError`. */
export function invalid(name: string, expected: string, value: unknown, type?: string): Error {
  const Kind = typeof value === type ? RangeError : TypeError;
  return new Kind(`${name} must be ${expected}, got ${describe(value)}`);
}

/** A number from `min` to `max`, both included. */
export function checkNumber(name: string, value: unknown, min: number, max = Infinity): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  throw invalid(name, `a number ${range}`, value, 'number');
}

/** Milliseconds, from 0 to `Infinity`. */
export function checkDuration(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw invalid(name, 'a number of milliseconds from 0 to Infinity', value, 'number');
}

/** Milliseconds above 0, for something that repeats. */
export function checkInterval(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0) return value;
  throw invalid(name, 'a number of milliseconds above 0', value, 'number');
}

/** A whole number of at least `min`. */
export function checkInteger(name: string, value: unknown, min: number): number {
  if (Number.isInteger(value) && (value as number) >= min) return value as number;
  throw invalid(name, `an integer of at least ${min}`, value, 'number');
}

/** A whole number of at least `min`, or `Infinity` for no limit. */
export function checkLimit(name: string, value: unknown, min: number): number {
  if (value === Infinity || (Number.isInteger(value) && (value as number) >= min)) {
    return value as number;
  }
  throw invalid(name, `an integer of at least ${min}, or Infinity`, value, 'number');
}

export function checkFinite(name: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw invalid(name, 'a finite number', value, 'number');
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw invalid(name, 'true or false', value);
}

export function checkString(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw invalid(name, 'a string', value);
}

export function checkFunction<F>(name: string, value: F): NonNullable<F> {
  if (typeof value === 'function') return value;
  throw invalid(name, 'a function', value);
}

export function checkObject<T>(name: string, value: T): NonNullable<T> {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
  throw invalid(name, 'an object', value);
}

export function checkChoice<C extends string>(
  name: string,
  value: unknown,
  choices: readonly C[],
): C {
  if (choices.includes(value as C)) return value as C;
  throw invalid(name, `one of ${choices.map(describe).join(', ')}`, value, 'string');
}

export function checkSignal(name: string, value: unknown): AbortSignal {
  // By shape, because a signal from another realm fails `instanceof`.
  const signal = value as Partial<AbortSignal> | null | undefined;
  if (typeof signal?.aborted === 'boolean' && signal.addEventListener) return value as AbortSignal;
  throw invalid(name, 'an AbortSignal', value);
}

/** Applies `check` unless the option is absent. `null` is a value, so `??` would hide it. */
export function optional<V, T, A extends unknown[]>(
  check: (name: string, value: V, ...rest: A) => T,
  name: string,
  value: V | undefined,
  ...rest: A
): T | undefined {
  return value === undefined ? undefined : check(name, value, ...rest);
}
