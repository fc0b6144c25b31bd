import { WeirError } from '@weir/core';

/** A permit's lease could not be renewed, so its slot may go to another process. */
export class LeaseLostError extends WeirError {
  override readonly name = 'LeaseLostError';
  declare readonly code: 'WEIR_LEASE_LOST';
  override readonly retryable = true;

  protected static override get weirCode(): string {
    return 'WEIR_LEASE_LOST';
  }
}
