/** What the benchmark of one recipe found. */
export interface Finding {
  method: string;
  /** Headings, then rows. Every column but the first holds figures. */
  table: string[][];
  /** What was measured, the target, and whether it is met. */
  verdicts: [string, string, boolean][];
}

export const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
export const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
export const milliseconds = (time: number): string => `${Math.round(time)} ms`;
