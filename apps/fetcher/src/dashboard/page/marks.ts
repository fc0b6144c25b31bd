import type UPlot from 'uplot';
import type { Mark } from '../snapshot.js';
import { colour, font } from './theme.js';

/** A dashed line where each button was pressed. The newest labels get the room on two rows. */
export function drawMarks(plot: UPlot, marks: Mark[], now: number): void {
  const { ctx, bbox } = plot;
  const ratio = devicePixelRatio;
  ctx.save();
  ctx.font = font(ratio);
  ctx.fillStyle = ctx.strokeStyle = colour('muted');
  ctx.lineWidth = ratio;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'top';
  ctx.setLineDash([3 * ratio, 3 * ratio]);
  const freeUpTo = [Infinity, Infinity];
  for (const { at, label } of marks.toReversed()) {
    const x = Math.round(plot.valToPos(at - now, 'x', true));
    if (x < bbox.left) break;
    const { width } = ctx.measureText(label);
    const left = Math.min(x + 4 * ratio, ctx.canvas.width - width);
    const row = freeUpTo.findIndex((edge) => left + width < edge);
    const top = row * 12 * ratio;
    ctx.beginPath();
    ctx.moveTo(x, row < 0 || left < x ? bbox.top : top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    if (row < 0) continue;
    ctx.fillText(label, left, top);
    freeUpTo[row] = left - 8 * ratio;
  }
  ctx.restore();
}
