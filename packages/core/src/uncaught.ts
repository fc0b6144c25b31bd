/** Raises a listener's error as uncaught, away from the stack whose state it could corrupt. */
export function reportUncaught(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}
