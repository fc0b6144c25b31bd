/** Calls a listener. What it throws is raised as uncaught, away from the state it could corrupt. */
export function callListener<P>(listener: ((payload: P) => void) | undefined, payload: P): void {
  try {
    listener?.(payload);
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}
