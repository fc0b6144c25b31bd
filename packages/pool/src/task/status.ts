import type { PoolState } from '../api/observation.js';
import type { CloseOptions } from '../api/options.js';

export type CloseMode = NonNullable<CloseOptions['mode']>;

/** Whether the pool is paused or closing. Only `Lifecycle` writes it. */
export interface Status {
  state: PoolState;
  /** Set from the first `close`. */
  closing: CloseMode | undefined;
  /** The options for a `ClosedError`, if the pool's signal closed it. */
  cause: { cause: unknown } | undefined;
}

/** Something that pulls jobs into the pool, which closes only when its feeds have left. */
export interface Feed {
  /** Called after each round of dispatch, once the maps have taken the workers that they can use. */
  review(): void;
  stopPulling(): void;
}
