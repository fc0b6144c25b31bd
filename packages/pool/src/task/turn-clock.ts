import { nextTurn, now, TimerHost } from '@weir/core';

/** What one reading may be reused for. A start may run a slow task, so it uses more of that. */
const MAX_CREDIT = 21;
const COST_OF_START = 3;
/** A reading this soon after the last shows that nothing slow is happening. */
const QUICK_GAP = 0.05;

/**
 * The pool's view of time within one turn of the event loop. It keeps a stream of tasks that never
 * wait for I/O from starving that loop.
 *
 * Reading the clock costs as much as a trivial task, so a reading is reused a few times while the
 * calls prove to be close together, and never past the end of the turn.
 */
export class TurnClock {
  private cancelTurn: (() => void) | undefined;
  private turnHost: TimerHost | undefined = undefined;
  private time = -Infinity;
  private sliceEnd = Infinity;
  private quickReads = 0;
  private credit = 0;
  /** Whether the latest reading has been found to allow a start. */
  private inSlice = false;
  private refused = false;

  constructor(
    private readonly slice: number,
    private readonly onNextSlice: () => void,
  ) {}

  /** The time, or a moment before it. */
  sample(): number {
    if (--this.credit < 0) this.read();
    return this.time;
  }

  /** Whether a task may start in this turn. After a no, `onNextSlice` is called in the next. */
  allowsStart(): boolean {
    if (this.slice === Infinity) return true;
    return ((this.credit -= COST_OF_START) >= 0 && this.inSlice) || this.checkSlice();
  }

  /** Ends the turn now, if the timer that would end it may have been dropped. */
  revive(): void {
    if (this.cancelTurn === undefined || !this.turnHost!.mayBeGone) return;
    this.cancelTurn();
    this.onTurn();
  }

  stop(): void {
    this.cancelTurn?.();
  }

  private checkSlice(): boolean {
    if (this.credit < 0) this.read();
    if (this.time >= this.sliceEnd) this.revive();
    if (this.time >= this.sliceEnd) {
      this.refused = true;
      return false;
    }
    if (this.sliceEnd === Infinity) {
      this.sliceEnd = this.time + this.slice;
      this.watchTurn();
    }
    return (this.inSlice = true);
  }

  private read(): void {
    this.inSlice = false;
    const time = now();
    this.quickReads = time - this.time < QUICK_GAP ? this.quickReads + 1 : 0;
    this.time = time;
    this.credit = this.quickReads < 16 ? 0 : Math.min(this.quickReads >> 2, MAX_CREDIT);
    if (this.credit > 0) this.watchTurn();
  }

  private watchTurn(): void {
    if (this.cancelTurn !== undefined) return;
    this.cancelTurn = nextTurn(this.onTurn);
    this.turnHost = new TimerHost();
  }

  private readonly onTurn = (): void => {
    const refused = this.refused;
    this.cancelTurn = undefined;
    this.sliceEnd = Infinity;
    this.refused = false;
    this.quickReads = this.credit = 0;
    if (refused) this.onNextSlice();
  };
}
