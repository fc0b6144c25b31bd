// A canvas cannot use the style sheet, so its colours and font are read from there.

export type Tone = 'blue' | 'violet' | 'green' | 'amber' | 'red' | 'muted' | 'line';

const style = getComputedStyle(document.body);

/** Ask at each drawing: the answer follows the system's light or dark scheme. */
export function colour(tone: Tone): string {
  return style.getPropertyValue(`--${tone}`).trim();
}

export function font(scale = 1): string {
  return `${11 * scale}px ${style.fontFamily}`;
}
