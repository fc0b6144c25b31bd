import type { Result } from '../harness/summarize.js';
import { formatCost } from './tables.js';

const WIDTH = 720;
const MARGIN = 16;
const BAR_START = 170;
const BAR_LENGTH = 440;
const ROW = 22;

// The chart paints its own background: a page's theme need not match the system's.
const STYLE = `
  svg { --paper: #ffffff; --ink: #1f2328; --weir: #0969da; --peer: #8c959f }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --ink: #e6edf3; --weir: #4493f8; --peer: #6e7681 }
  }
  text { font: 13px system-ui, sans-serif; fill: var(--ink) }
  .heading { font-weight: 600 }
  .paper { fill: var(--paper) }
  .weir { fill: var(--weir) }
  .peer { fill: var(--peer) }
  .floor { fill: none; stroke: var(--peer) }
`;

const escape = (text: string): string => text.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);

/** A panel of bars for each workload, each on its own scale from zero. */
export function drawChart(title: string, results: Result[]): string {
  const shapes: string[] = [];
  let y = MARGIN;
  const label = (x: number, text: string, attributes = ''): void => {
    shapes.push(`<text x="${x}" y="${y + 13}"${attributes}>${escape(text)}</text>`);
  };
  for (const { name, unit, sides } of results) {
    label(MARGIN, name, ' class="heading"');
    y += ROW;
    const longest = Math.max(...sides.map((side) => side.median));
    for (const side of sides) {
      const length = Math.max(1, Math.round((BAR_LENGTH * side.median) / longest));
      label(BAR_START - 8, side.name, ' text-anchor="end"');
      shapes.push(
        `<rect class="${side.role}" x="${BAR_START}" y="${y + 1}" width="${length}" height="15" rx="2"/>`,
      );
      label(BAR_START + length + 8, formatCost(side.median, unit));
      y += ROW;
    }
    y += 10;
  }
  label(WIDTH - MARGIN, 'Cost of one operation: shorter is better', ' text-anchor="end"');
  const height = y + ROW + 8;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>${escape(title)}</title>`,
    `<style>${STYLE}</style>`,
    '<rect class="paper" width="100%" height="100%" rx="6"/>',
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
