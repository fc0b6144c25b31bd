/** Names for the usual levels. Any finite number is a priority, and the larger goes first. */
export const Priority = { Low: -1, Normal: 0, High: 1, Critical: 2 } as const;
