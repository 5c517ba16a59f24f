import type { Dots, Line } from '../figure'
import type { Run } from './decimate'
import { arrowhead, stroked, type Path, type Pen } from './pen'
import { isInside, type Frame } from './scale'

// In pixels of a style's width.
const SIZE = 4.5
/** Between the pointers of one curve. Those of different curves only keep clear of each other. */
const SPACING = 90

/** Open arrowheads at the edge of the frame, which point to the parts of curves that lie beyond it. */
export class Pointers {
  readonly paths: Path[] = []
  private readonly taken: number[][] = []

  constructor(
    private readonly frame: Frame,
    private readonly pen: Pen,
  ) {}

  /** For a line against time, being cut at the left or right is plain to see, unless nothing of it is left. */
  follow(line: Line, runs: Run[]): void {
    const { x, y } = this.frame
    const within = (across: number) => across >= x.from && across <= x.to
    const places: number[][] = []
    for (const run of runs) {
      for (let i = 0; i < run.length; i += 2) {
        if (isInside(run[i], run[i + 1], this.frame)) continue
        // After a deep zoom there may be no sample between the two sides.
        const crosses = run[i] < x.from && run[i + 2] > x.to
        if (line.winding || within(run[i])) places.push([run[i], run[i + 1]])
        else if (crosses) {
          const middle = (x.from + x.to) / 2
          const part = (middle - run[i]) / (run[i + 2] - run[i])
          places.push([middle, run[i + 1] + part * (run[i + 3] - run[i + 1])])
        } else if (run.length === 2 && runs.length === 1) places.push([run[0], run[1]])
      }
    }
    this.point(
      line,
      places.filter(([across, down]) => line.winding || !within(across) || down < y.to || down > y.from),
    )
  }

  point({ style, guide }: Dots | Line, places: number[][]): void {
    if (guide) return
    const { frame, pen } = this
    const inset = 1.6 * SIZE * pen.unit
    const own: number[][] = []
    const runs: Run[] = []
    for (const [across, down] of places) {
      const x = Math.max(frame.x.from + inset, Math.min(frame.x.to - inset, across))
      const y = Math.max(frame.y.to + inset, Math.min(frame.y.from - inset, down))
      const near = (room: number) => (other: number[]) =>
        Math.hypot(other[0] - x, other[1] - y) < room * pen.unit
      if (own.some(near(SPACING)) || this.taken.some(near(2.5 * SIZE))) continue
      own.push([x, y])
      this.taken.push([x, y])
      const vertical = down < frame.y.to || down > frame.y.from
      const [dx, dy] = vertical ? [0, down - y] : [across - x, 0]
      runs.push(arrowhead(x, y, Math.sign(dx), Math.sign(dy), SIZE * pen.unit))
    }
    this.paths.push({ ...stroked(runs, { colour: style.colour, dash: [], width: 1.1 }, pen), pointer: true })
  }
}
