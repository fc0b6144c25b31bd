export function settledResult<T>(succeeded: boolean, value: unknown): PromiseSettledResult<T> {
  return succeeded
    ? { status: 'fulfilled', value: value as T }
    : { status: 'rejected', reason: value };
}
