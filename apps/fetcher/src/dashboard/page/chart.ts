import type UPlot from 'uplot';
import type { Point, Snapshot } from '../snapshot.js';
import { find, setText } from './dom.js';
import { formatNumber, formatTick } from './format.js';
import { drawMarks } from './marks.js';
import { colour, font, type Tone } from './theme.js';

/** From the script that the page loads before this one. */
declare const uPlot: typeof UPlot;

interface Line {
  key: keyof Point;
  label: string;
  tone: Tone;
  filled?: boolean;
  stepped?: boolean;
}

/** Returns the function that shows a snapshot. Time runs in seconds before now. */
export function createChart(section: HTMLElement, lines: Line[]): (snapshot: Snapshot) => void {
  const holder = find('.plot', section);
  const size = (): { width: number; height: number } => ({
    width: holder.clientWidth,
    height: holder.clientHeight,
  });
  const showLegend = createLegend(find('.legend', section), lines);
  let shown: Pick<Snapshot, 'now' | 'span' | 'marks'> = { now: 0, span: 60, marks: [] };

  const options: UPlot.Options = {
    ...size(),
    padding: [24, 12, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false }, sync: { key: 'all' } },
    scales: {
      x: { time: false, range: () => [-shown.span, 0] },
      y: { range: (_plot, _min, max) => [0, Math.max(4, max * 1.08)] },
    },
    axes: axes(),
    series: [{}, ...lines.map(toSeries)],
    hooks: {
      draw: [(plot) => drawMarks(plot, shown.marks, shown.now)],
      setCursor: [showLegend],
      setData: [showLegend],
    },
  };
  const plot = new uPlot(options, [[], ...lines.map(() => [])], holder);
  new ResizeObserver(() => plot.setSize(size())).observe(holder);

  return (snapshot) => {
    shown = snapshot;
    const { points, now } = snapshot;
    const columns = lines.map(({ key }) => points.map((point) => point[key]));
    plot.setData([points.map(({ at }) => at - now), ...columns]);
  };
}

/** Returns the function that shows the values under the pointer, or else the latest. */
function createLegend(legend: HTMLElement, lines: Line[]): (plot: UPlot) => void {
  const figures = lines.map(({ label, tone }) => {
    const item = legend.appendChild(document.createElement('span'));
    item.style.setProperty('--tone', `var(--${tone})`);
    item.append(label);
    return item.appendChild(document.createElement('b'));
  });
  return ({ data, cursor }) =>
    figures.forEach((figure, line) => {
      const value = data[line + 1]?.at(cursor.idx ?? -1) ?? null;
      setText(figure, value === null ? '–' : formatNumber(value < 10 ? value : Math.round(value)));
    });
}

function axes(): UPlot.Axis[] {
  const both = { font: font(), stroke: () => colour('muted'), ticks: { show: false } };
  return [
    {
      ...both,
      size: 24,
      space: 60,
      incrs: [10, 20, 30],
      grid: { show: false },
      values: (_plot, ticks) => ticks.map((tick) => (tick ? `−${-tick} s` : 'now')),
    },
    {
      ...both,
      size: 42,
      space: 26,
      grid: { stroke: () => colour('line'), width: 1 },
      values: (_plot, ticks) => ticks.map(formatTick),
    },
  ];
}

function toSeries({ tone, filled, stepped }: Line): UPlot.Series {
  return {
    width: 1.75,
    stroke: () => colour(tone),
    points: { show: false },
    ...(filled && { fill: () => `${colour(tone)}26` }),
    ...(stepped && { paths: uPlot.paths.stepped?.({ align: 1 }) }),
  };
}
