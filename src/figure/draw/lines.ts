import { firstReaching } from '../../engine/measure/series'
import type { Line } from '../figure'
import type { Style } from '../style'
import { clipRun } from './clip'
import { bandOutlines, columnEdges, decimate, decimateWinding, type Outline, type Run } from './decimate'
import { edgesOf } from './edges'
import { BAND_OPACITY, filled, stroked, type Path, type Pen } from './pen'
import type { Frame } from './scale'
import { shorten } from './shorten'
import { simplify } from './simplify'
import { fastStretches, outlineOf, slowParts, travelOf, turnsOf } from './swings'
import { barOf, spaced, SYMBOL_RADIUS, symbolSpacing, type Spot } from './symbols'

const ENVELOPE_OPACITY = 0.14
/** Swings that add up to more than this many heights of the frame would hide the curves behind them. */
const BUSY = 3
/** The part of its width at which such a line is drawn. */
const BUSY_WIDTH = 0.75
// These lengths are in pixels of a style's width.
/** Swings that are slower than this hide nothing. */
const BUSY_PERIOD = 56
const SMALLEST_SWING = 0.5
/** Shading with less area than a square of this side needs no explaining. */
const SMALLEST_ENVELOPE = 16
const FINEST_LINE = 0.8
/** What joins the simulation's symbols is too faint to be taken for a theory. */
const THREAD = { width: FINEST_LINE, opacity: 0.4 }
/** How far a stroke may stray from its samples. */
const TOLERANCE = 0.08

/** Below this period a curve is drawn as its envelope, for one, two, and more methods on top of each other. */
const SHORTEST_PERIODS = [5, 8, 14]

export interface LinePaths {
  bands: Path[]
  /** Between the rims of an envelope. */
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

function sizeOf(outline: Run): number {
  let twice = 0
  for (let i = 0; i < outline.length; i += 2)
    twice += outline[i] * (outline[(i + 3) % outline.length] - (outline.at(i - 1) ?? 0))
  return Math.abs(twice) / 2
}

function lengthOf(runs: Run[]): number {
  let length = 0
  for (const run of runs) {
    for (let i = 2; i < run.length; i += 2)
      length += Math.abs(run[i] - run[i - 2]) + Math.abs(run[i + 1] - run[i - 1])
  }
  return length
}

/** One edge of a line, cut down to what can be seen of it, and placed on the page. */
function placed(whole: Line, frame: Frame, pen: Pen): { line: Line; runs: Run[] } {
  if (whole.winding) return { line: whole, runs: decimateWinding(whole, frame, pen.grain) }
  // On a log axis the first columns hold few samples, however many there are in all.
  const columns = frame.x.log ? Infinity : (frame.x.to - frame.x.from) / pen.grain
  const line = shorten(whole, frame.x.range, columns, frame.y.log)
  return { line, runs: decimate(line, columnEdges(line.x, frame.x, pen.grain), frame) }
}

const thinned = (style: Style, part: number): Style => ({
  ...style,
  width: Math.max(FINEST_LINE, part * style.width),
})

/** A line as it falls in a frame, in a chart that has so many `methods`. */
export class Trace {
  /** The curve on the page, before it is cut to the frame. */
  readonly runs: Run[]
  private readonly edges: ReturnType<typeof placed>[]
  private readonly turns: number[][]
  private readonly shortestPeriod: number
  private readonly swings: boolean

  constructor(
    private readonly line: Line,
    private readonly frame: Frame,
    private readonly pen: Pen,
    methods: number,
  ) {
    this.edges = edgesOf(line).map((edge) => placed(edge, frame, pen))
    this.runs = this.edges.flatMap(({ runs }) => runs)
    this.swings = !(line.winding || line.filled || line.radius || line.guide)
    this.turns = this.runs.map((run) => (this.swings ? turnsOf(run, SMALLEST_SWING * pen.unit) : []))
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
      return { bands: [filled(areas, line.style, pen, BAND_OPACITY)], strokes: [this.stroke(runs)] }
    }
    if (line.winding) return { bands: [], strokes: [this.windingStroke()] }
    if (line.radius) return this.betweenEdges()
    return (asEnvelope && this.envelope()) || this.plain()
  }

  /** Where its symbols go: on samples, and where it swings too fast for them to follow, on crests and troughs. */
  spots(): Spot[] {
    const { frame, pen } = this
    const period = 2.2 * symbolSpacing(frame, pen)
    const sides = this.runs.flatMap((run) => {
      const turns = this.swings ? turnsOf(run, 2.3 * SYMBOL_RADIUS * pen.unit) : []
      const stretches = fastStretches(run, turns, period)
      const everyOther = (parity: number) =>
        stretches.map((stretch) => stretch.flatMap((i, k) => (k % 2 === parity ? [run[i], run[i + 1]] : [])))
      return [...everyOther(0), ...everyOther(1), ...slowParts(run, stretches)]
    })
    const { x, error } = this.line
    return spaced(sides, frame, pen).map((spot) => {
      const half = error?.[firstReaching(x, frame.x.valueAt(spot.x - 1e-7))] ?? 0
      const value = frame.y.valueAt(spot.y)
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

  /** Through the band's extremes in columns of this width. */
  private bands(width = 1.5): Path[] {
    const { frame, pen } = this
    return this.edges.flatMap(({ line }) => {
      const edges = line.error && !line.style.symbol ? columnEdges(line.x, frame.x, width * pen.unit) : []
      return edges.length > 0 ? this.fill(bandOutlines(line, edges, frame), BAND_OPACITY) : []
    })
  }

  /** Where it swings with less than this period. */
  private faster(period: number): { stretches: number[][][]; busy: boolean } {
    const { runs, frame, pen } = this
    const stretches = runs.map((run, i) => fastStretches(run, this.turns[i], period * pen.unit))
    const travel = runs.reduce((sum, run, i) => sum + travelOf(run, stretches[i]), 0)
    return { stretches, busy: travel > BUSY * (frame.y.from - frame.y.to) }
  }

  private plain(): LinePaths {
    const part = this.faster(BUSY_PERIOD).busy ? BUSY_WIDTH : 1
    return { bands: this.bands(), strokes: [this.stroke(this.runs, thinned(this.line.style, part))] }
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
    const isSeen = outlines.some((outline) => sizeOf(area(outline)) > (SMALLEST_ENVELOPE * pen.unit) ** 2)
    return {
      bands: this.bands(shortestPeriod),
      shading: { ...this.fill(outlines, ENVELOPE_OPACITY), envelope: isSeen },
      strokes: [this.stroke([...sides, ...slow], thinned(this.line.style, 0.85))],
    }
  }

  /** An orbit that crosses itself many times is drawn finer. */
  private windingStroke(): Path {
    const { style } = this.line
    const { x, y } = this.frame
    const path = this.stroke(this.runs)
    const busy = lengthOf(path.runs) > 4 * (y.from - y.to + x.to - x.from)
    return busy ? this.stroke(this.runs, thinned(style, 0.65)) : path
  }

  private betweenEdges(): LinePaths {
    const { frame, pen } = this
    const [upper, lower] = this.edges.map(({ runs }) => runs)
    // Where the lower edge is not above zero, a log axis is shaded to its floor.
    const floor = (x: number) => (frame.y.log ? [x, 2 * frame.y.from - frame.y.to] : [])
    const sides = [...upper]
    const outlines = upper.map((top) => {
      const [from, to] = [top[0], top[top.length - 2]]
      const below = lower.filter((run) => run[0] <= to && run[run.length - 2] >= from)
      sides.push(...below.flatMap((bottom) => rims({ top, bottom }, pen.unit).slice(1)))
      const bottom = below.flatMap((run) => [...floor(run[0]), ...run, ...floor(run[run.length - 2])])
      return { top, bottom: [...floor(from), ...bottom, ...floor(to)] }
    })
    return {
      bands: this.bands(),
      shading: this.fill(outlines, ENVELOPE_OPACITY),
      strokes: [this.stroke(sides)],
    }
  }
}
