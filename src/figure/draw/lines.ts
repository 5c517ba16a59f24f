import type { Line } from '../figure'
import { clipRun } from './clip'
import { columnEdges, decimate, decimateWinding, envelope, type Outline, type Run } from './decimate'
import { shorten } from './shorten'
import { BAND_OPACITY, filled, stroked, type Path, type Pen } from './pen'
import type { Frame } from './scale'

const ENVELOPE_OPACITY = 0.16
/** A curve that travels more than this many heights of the frame is drawn finer, or as its envelope. */
const BUSY = 12
/** In pixels of a style's width. */
const FINEST_PERIOD = 3

/** How far a curve travels up and down, and the period of its swings, with the larger ones counting for more. */
function swingsOf(runs: Run[]): { travel: number; period: number } {
  let [travel, weighted] = [0, 0]
  for (const run of runs) {
    for (let i = 2, turn = 0; i < run.length; i += 2) {
      const onward = (run[i + 1] - run[turn + 1]) * (run[i + 3] - run[i + 1]) >= 0
      if (onward) continue
      const height = Math.abs(run[i + 1] - run[turn + 1])
      travel += height
      weighted += height * Math.log(Math.abs(run[i] - run[turn]) + 0.01)
      turn = i
    }
  }
  return { travel, period: 2 * Math.exp(weighted / travel) }
}

function area({ top, bottom }: Outline): Run {
  const run = top.slice()
  for (let i = bottom.length - 2; i >= 0; i -= 2) run.push(bottom[i], bottom[i + 1])
  return run
}

/** The top, and the bottom wherever the two are apart: one over the other would fill the gaps between dashes. */
function rim({ top, bottom }: Outline, apart: number): Run[] {
  const stretches: Run[] = [[]]
  for (let i = 0; i < bottom.length; i += 2) {
    if (bottom[i + 1] - top[i + 1] > apart) stretches[stretches.length - 1].push(bottom[i], bottom[i + 1])
    else if (stretches[stretches.length - 1].length > 0) stretches.push([])
  }
  return [top, ...stretches.filter((run) => run.length > 2)]
}

/** A line's strokes, and the shading that goes under every line. */
export function linePaths(whole: Line, frame: Frame, pen: Pen): { under: Path[]; over: Path[] } {
  // On a log axis the first columns hold few samples, however many there are in all.
  const columns = frame.x.log ? Infinity : (frame.x.to - frame.x.from) / pen.grain
  const line = shorten(whole, frame.x.range, columns, frame.y.log)
  const { style } = line
  const clipped = (runs: Run[]) => runs.flatMap((run) => clipRun(run, frame))
  const band = (edges: number[]) =>
    line.error ? [filled(envelope(line, edges, frame).map(area), style, pen, BAND_OPACITY)] : []
  const edges = line.winding ? [] : columnEdges(line.x, frame.x, pen.grain)
  const runs = line.winding ? decimateWinding(line, frame, pen.grain) : decimate(line, edges, frame)
  const shown = clipped(runs)
  if (line.filled) {
    const base = Math.min(frame.y.from, frame.y.log ? Infinity : frame.y.place(0))
    const areas = runs.map((run) => [...run, run[run.length - 2], base, run[0], base])
    return { under: [filled(areas, style, pen, BAND_OPACITY)], over: [stroked(shown, style, pen)] }
  }
  const { travel, period } = swingsOf(shown)
  const busy = travel > BUSY * (frame.y.from - frame.y.to)
  if (!busy || line.winding || period > FINEST_PERIOD * pen.unit) {
    const finer = !busy ? 1 : line.winding ? 0.6 : Math.min(1, Math.max(0.6, period / pen.unit / 20))
    return { under: band(edges), over: [stroked(shown, { ...style, width: finer * style.width }, pen)] }
  }
  // Swings too close to tell apart would make a block of ink and hide every curve behind it.
  const wider = columnEdges(line.x, frame.x, Math.max(pen.grain, 1.5 * period))
  const outlines = envelope({ x: line.x, y: line.y }, wider, frame)
  const rims = clipped(outlines.flatMap((outline) => rim(outline, style.width * pen.unit)))
  return {
    under: [...band(wider), { ...filled(outlines.map(area), style, pen, ENVELOPE_OPACITY), envelope: true }],
    over: [stroked(rims, { ...style, width: 0.8 * style.width }, pen)],
  }
}
