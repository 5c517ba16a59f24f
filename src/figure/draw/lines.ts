import { firstReaching } from '../../engine/measure/series'
import type { Line } from '../figure'
import type { Style } from '../style'
import { clipRun } from './clip'
import { columnEdges, decimate, decimateWinding, type Outline, type Run } from './decimate'
import { bandsOf, edgesOf } from './edges'
import { BAND_OPACITY, filled, stroked, type Path, type Pen } from './pen'
import type { Frame } from './scale'
import { shorten } from './shorten'
import { simplify } from './simplify'
import { fastStretches, outlineOf, slowParts, travelOf, turnsOf } from './swings'
import { barOf, CLEARANCE, spaced, symbolSpacing, type Spot } from './symbols'

const ENVELOPE_OPACITY = 0.14
/** Swings that add up to more than this many heights of the frame would hide the curves behind them. */
const BUSY = 3
/** The part of its width at which such a line is drawn, and an orbit too. */
const BUSY_WIDTH = 0.75
// These lengths are in pixels of a style's width.
/** Swings that are slower than this hide nothing. */
const BUSY_PERIOD = 56
const SMALLEST_SWING = 0.5
/** Shading that is nowhere as high as this needs no explaining. */
const SMALLEST_ENVELOPE = 8
const FINEST_LINE = 0.8
/** What joins the simulation's symbols is too faint to be taken for a theory. */
const THREAD = { width: FINEST_LINE, opacity: 0.4 }
/** How far a stroke may stray from its samples. */
const TOLERANCE = 0.08

/** Below this period a curve is drawn as its envelope, for one, two, and more methods on top of each other. */
const SHORTEST_PERIODS = [5, 8, 14]

export interface LinePaths {
  /** Between the rims of an envelope, or under a histogram. */
  shading?: Path
  strokes: Path[]
}

function area({ top, bottom }: Outline): Run {
  const run = top.slice()
  for (let i = bottom.length - 2; i >= 0; i -= 2) run.push(bottom[i], bottom[i + 1])
  return run
}

/** The top, and the bottom wherever the two are apart: one over the other would fill the gaps between dashes. */
function rims({ top, bottom }: Outline, apart: number): Run[] {
  const stretches: Run[] = [[]]
  for (let i = 0, above = 0; i < bottom.length; i += 2) {
    while (above + 2 < top.length && top[above] < bottom[i]) above += 2
    if (bottom[i + 1] - top[above + 1] > apart) stretches[stretches.length - 1].push(bottom[i], bottom[i + 1])
    else if (stretches[stretches.length - 1].length > 0) stretches.push([])
  }
  return [top, ...stretches.filter((run) => run.length > 2)]
}

/** One edge of a line, cut down to what can be seen of it, and placed on the page. */
function placed(whole: Line, frame: Frame, pen: Pen): Run[] {
  if (whole.winding) return decimateWinding(whole, frame, pen.grain)
  // On a log axis the first columns hold few samples, however many there are in all.
  const columns = frame.x.log ? Infinity : (frame.x.to - frame.x.from) / pen.grain
  const line = shorten(whole, frame.x.range, columns, frame.y.log)
  return decimate(line, columnEdges(line.x, frame.x, pen.grain), frame)
}

/** The areas between an upper and a lower edge, and their rims. */
function between([upper, lower]: Run[][], { y }: Frame, pen: Pen): { outlines: Outline[]; sides: Run[] } {
  // Where the lower edge is not above zero, a log axis is shaded to its floor.
  const floor = (x: number) => (y.log ? [x, 2 * y.from - y.to] : [])
  const sides = [...upper]
  const outlines = upper.map((top) => {
    const [from, to] = [top[0], top[top.length - 2]]
    const below = lower.filter((run) => run[0] <= to && run[run.length - 2] >= from)
    sides.push(...below.flatMap((bottom) => rims({ top, bottom }, pen.unit).slice(1)))
    const bottom = below.flatMap((run) => [...floor(run[0]), ...run, ...floor(run[run.length - 2])])
    return { top, bottom: [...floor(from), ...bottom, ...floor(to)] }
  })
  return { outlines, sides }
}

const thinned = (style: Style, part: number): Style => ({
  ...style,
  width: Math.max(FINEST_LINE, part * style.width),
})

/** A line as it falls in a frame, in a chart that has so many `methods`. */
export class Trace {
  /** The curve on the page, before it is cut to the frame. */
  readonly runs: Run[]
  private readonly edges: Run[][]
  private readonly turns: number[][]
  private readonly shortestPeriod: number

  constructor(
    private readonly line: Line,
    private readonly frame: Frame,
    private readonly pen: Pen,
    methods: number,
  ) {
    this.edges = edgesOf(line).map((edge) => placed(edge, frame, pen))
    this.runs = this.edges.flat()
    const swings = !(line.winding || line.filled || line.radius || line.guide)
    this.turns = this.runs.map((run) => (swings ? turnsOf(run, SMALLEST_SWING * pen.unit) : []))
    this.shortestPeriod = SHORTEST_PERIODS[Math.min(Math.max(methods, 1), SHORTEST_PERIODS.length) - 1]
  }

  /** Whether its swings are too close to tell apart, and would make a block of ink. */
  get crowded(): boolean {
    return this.faster(this.shortestPeriod).busy
  }

  /** With `asEnvelope`, the fastest swings are drawn as their envelope. */
  paths(asEnvelope: boolean): LinePaths {
    const { line, runs, frame, pen } = this
    if (line.filled) {
      const base = Math.min(frame.y.from, frame.y.log ? Infinity : frame.y.place(0))
      const areas = runs.map((run) => [...run, run[run.length - 2], base, run[0], base])
      return { shading: filled(areas, line.style, pen, BAND_OPACITY), strokes: [this.stroke(runs)] }
    }
    if (line.radius && !line.winding) {
      const { outlines, sides } = between(this.edges, frame, pen)
      return { shading: this.fill(outlines, ENVELOPE_OPACITY), strokes: [this.stroke(sides)] }
    }
    const part = line.winding || this.faster(BUSY_PERIOD).busy ? BUSY_WIDTH : 1
    return (asEnvelope && this.envelope()) || { strokes: [this.stroke(runs, thinned(line.style, part))] }
  }

  bands(): Path[] {
    const { line, frame, pen } = this
    return bandsOf(line).map((band) => {
      const edges = edgesOf(band).map((edge) => placed(edge, frame, pen))
      return this.fill(between(edges, frame, pen).outlines, BAND_OPACITY)
    })
  }

  /** Where its symbols go: on samples, and where it swings too fast for them to follow, on crests and troughs. */
  spots(): Spot[] {
    const { frame, pen } = this
    const period = 2 * symbolSpacing(frame, pen)
    const turnsIn = (run: Run) => turnsOf(run, CLEARANCE * pen.unit)
    const pointsAt = (run: Run, places: number[]) => places.flatMap((i) => [run[i], run[i + 1]])
    const sidesOf = (run: Run) => {
      const stretches = fastStretches(run, turnsIn(run), period)
      const everyOther = (parity: number) =>
        stretches.map((turns) =>
          pointsAt(
            run,
            turns.filter((_, k) => k % 2 === parity),
          ),
        )
      // A peak is served first, so that it always has its symbol.
      const slow = slowParts(run, stretches).map((part) => [...pointsAt(part, turnsIn(part)), ...part])
      return [...everyOther(0), ...everyOther(1), ...slow]
    }
    // The pieces of a path in the plane are one curve.
    const sides = this.line.winding ? [this.runs.flat()] : this.runs.flatMap(sidesOf)
    const { x, y, error, winding } = this.line
    let i = 0
    return spaced(sides, frame, pen).map((spot) => {
      // Along a path in the plane, the spots come in the order of their samples.
      if (!winding) i = firstReaching(x, frame.x.valueAt(spot.x - 1e-7))
      else
        while (error && i < x.length && (frame.x.place(x[i]) !== spot.x || frame.y.place(y[i]) !== spot.y))
          i++
      const [value, half] = [frame.y.valueAt(spot.y), error?.[i] ?? 0]
      return { ...spot, bar: barOf(value - half, value + half, frame) }
    })
  }

  private stroke(runs: Run[], style = this.line.style): Path {
    const parts = runs.flatMap((run) => clipRun(run, this.frame))
    // Arrows are placed at a path's points, so it keeps them all.
    return stroked(
      this.line.directed ? parts : parts.map((run) => simplify(run, TOLERANCE * this.pen.unit)),
      style.symbol ? { ...style, ...THREAD } : style,
      this.pen,
    )
  }

  private fill(outlines: Outline[], opacity: number): Path {
    return filled(outlines.map(area), { ...this.line.style, shade: 0 }, this.pen, opacity)
  }

  /** Where it swings with less than this period. */
  private faster(period: number): { stretches: number[][][]; busy: boolean } {
    const { runs, frame, pen } = this
    const stretches = runs.map((run, i) => fastStretches(run, this.turns[i], period * pen.unit))
    const travel = runs.reduce((sum, run, i) => sum + travelOf(run, stretches[i]), 0)
    return { stretches, busy: travel > BUSY * (frame.y.from - frame.y.to) }
  }

  private envelope(): LinePaths | undefined {
    const { runs, pen, shortestPeriod } = this
    const { stretches } = this.faster(shortestPeriod)
    const outlines = runs.flatMap((run, i) =>
      stretches[i].map((turns) => outlineOf(run, turns, 3 * pen.unit)),
    )
    if (outlines.length === 0) return undefined
    const slow = runs.flatMap((run, i) => slowParts(run, stretches[i]))
    const sides = outlines.flatMap((outline) => rims(outline, pen.unit))
    const isSeen = outlines.some((outline) => rims(outline, SMALLEST_ENVELOPE * pen.unit).length > 1)
    return {
      shading: { ...this.fill(outlines, ENVELOPE_OPACITY), envelope: isSeen },
      strokes: [this.stroke([...sides, ...slow], thinned(this.line.style, 0.85))],
    }
  }
}
