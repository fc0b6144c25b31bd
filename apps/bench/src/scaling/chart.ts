// Prints docs/charts/scaling.svg: the latency of a service as pools join it.
import { FIRST_HELD_OUT_SEED, POLICIES } from './comparison.js';
import { runPools } from './virtual-pools.js';

const [POOLS, SLOTS, STAGGER] = [12, 60, 25];
/** Round trips that each point covers, and that the chart does. */
const [STEP, SPAN] = [10, 600];
const [LEFT, RIGHT, TOP, BOTTOM] = [56, 620, 48, 260];
const HIGHEST = 64;
const COLOURS = ['var(--weir)', 'var(--peer)', 'var(--other)'];

// The chart paints its own background: a page's theme need not match the system's.
const STYLE = `
  svg { --paper: #ffffff; --ink: #1f2328; --rule: #d1d9e0; --weir: #0969da; --peer: #8c959f; --other: #bc4c00 }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --ink: #e6edf3; --rule: #3d444d; --weir: #4493f8; --other: #db6d28 }
  }
  text { font: 13px system-ui, sans-serif; fill: var(--ink) }
  line { stroke: var(--rule) }
  polyline { fill: none; stroke-width: 2 }
`;

const x = (round: number): number => Math.round(LEFT + ((RIGHT - LEFT) * round) / SPAN);
const y = (latency: number): number =>
  Math.round(BOTTOM - ((BOTTOM - TOP) * Math.log(Math.min(latency, HIGHEST))) / Math.log(HIGHEST));
const text = (left: number, top: number, words: string, anchor = 'start'): string =>
  `<text x="${left}" y="${top + 4}" text-anchor="${anchor}">${words}</text>`;

const title = `Latency as ${POOLS} pools join a service of ${SLOTS} slots, one every ${STAGGER} round trips`;
const shapes = [text(16, 20, title), text(x(SPAN / 2), BOTTOM + 38, 'round trips', 'middle')];
for (let latency = 1; latency <= HIGHEST; latency *= 2) {
  shapes.push(`<line x1="${LEFT}" x2="${RIGHT}" y1="${y(latency)}" y2="${y(latency)}"/>`);
  shapes.push(text(LEFT - 8, y(latency), `${latency}×`, 'end'));
}
for (let round = 0; round <= SPAN; round += 100) {
  shapes.push(text(x(round), BOTTOM + 18, String(round), 'middle'));
}

const labelTops: number[] = [];
const phase = { slots: SLOTS, serviceTime: 50, settle: 0, measure: STEP };
const phases = Array.from({ length: SPAN / STEP }, () => phase);
for (const [index, [name, policy]] of Object.entries(POLICIES).entries()) {
  const scenario = {
    phases,
    pools: POOLS,
    stagger: STAGGER,
    clockError: 5,
    seed: FIRST_HELD_OUT_SEED,
  };
  const latencies = (await runPools(policy, scenario)).map(({ latency }) => latency);
  const points = latencies.map((latency, step) => `${x((step + 1) * STEP)},${y(latency)}`);
  shapes.push(`<polyline style="stroke: ${COLOURS[index]}" points="${points.join(' ')}"/>`);
  // A label moves down until it is clear of those before it.
  let top = y(latencies.at(-1)!);
  while (labelTops.some((other) => Math.abs(other - top) < 15)) top++;
  labelTops.push(top);
  shapes.push(text(RIGHT + 8, top, name));
}

console.log(`<svg xmlns="http://www.w3.org/2000/svg" width="720" height="316" viewBox="0 0 720 316" role="img">
<title>${title}</title>
<style>${STYLE}</style>
<rect width="100%" height="100%" rx="6" style="fill: var(--paper)"/>
${shapes.join('\n')}
</svg>`);
