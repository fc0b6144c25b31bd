/** How a request to a thread ended. */
export interface Outcome {
  readonly failed: boolean;
  readonly value: unknown;
  /** The thread died before it began the request, which can therefore go to another. */
  readonly unstarted?: boolean;
}

export function unwrap({ failed, value }: Outcome): unknown {
  if (failed) throw value;
  return value;
}
