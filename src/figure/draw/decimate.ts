import { firstReaching } from '../../engine/measure/series'
import type { Line } from '../figure'
import type { Frame, Scale } from './scale'

/** An unbroken stretch of a curve on the page: x, y, x, y, … */
export type Run = number[]

/**
 * Cuts the samples in view into columns of the page, `grain` wide. Column i has the samples from edge i
 * up to edge i + 1. One sample beyond each side is included, so that the curve runs off the frame.
 */
export function columnEdges(x: Float64Array, scale: Scale, grain: number): number[] {
  const placeable = scale.log ? firstReaching(x, Number.MIN_VALUE) : 0
  const start = Math.max(placeable, firstReaching(x, scale.range[0]) - 1)
  const stop = Math.min(x.length, firstReaching(x, scale.range[1]) + 1)
  const edges = [start]
  for (let i = start; i < stop; edges.push(i)) {
    // A sample on an edge must not be rounded into a column of its own.
    const next = scale.from + grain * (Math.floor((scale.place(x[i]) - scale.from) / grain + 1e-6) + 1)
    i = Math.min(stop, Math.max(i + 1, firstReaching(x, scale.valueAt(next))))
  }
  return edges
}

/** Of the finite samples above `floor`: the first, the last, and the two extremes in their order. All are −1 if there is none. */
function scan(
  y: Float64Array,
  start: number,
  stop: number,
  floor: number,
): Record<'first' | 'last' | 'early' | 'late', number> {
  let [first, last, lowest, highest, low, high] = [-1, -1, -1, -1, Infinity, -Infinity]
  for (let i = start; i < stop; i++) {
    const value = y[i]
    if (!(value > floor && value < Infinity)) continue
    if (first < 0) first = i
    last = i
    if (value < low) {
      low = value
      lowest = i
    }
    if (value > high) {
      high = value
      highest = i
    }
  }
  return { first, last, early: Math.min(lowest, highest), late: Math.max(lowest, highest) }
}

/**
 * The lowest and the highest sample of each column, in their order, and both ends of every run. Taking
 * every nth sample instead would beat against the oscillation and lose its envelope.
 */
export function extremes(y: Float64Array, edges: number[], log: boolean): number[][] {
  const runs: number[][] = []
  let run: number[] | undefined
  let newest = -1
  for (let column = 1; column <= edges.length; column++) {
    const { first, last, early, late } = scan(y, edges[column - 1], edges[column] ?? 0, log ? 0 : -Infinity)
    if (first < 0) {
      run?.push(newest)
      run = undefined
      continue
    }
    if (!run) runs.push((run = [first]))
    run.push(early, late)
    newest = last
  }
  return runs.map((samples) => samples.filter((i, k) => i !== samples[k - 1]))
}

export function decimate({ x, y }: Pick<Line, 'x' | 'y'>, edges: number[], frame: Frame): Run[] {
  return extremes(y, edges, frame.y.log).map((samples) => {
    const placed: Run = []
    for (const i of samples) placed.push(frame.x.place(x[i]), frame.y.place(y[i]))
    return placed
  })
}

/** The two sides of an area, each from left to right. */
export interface Outline {
  top: Run
  bottom: Run
}

const MOST_WINDING_POINTS = 12_000

/**
 * Thins a curve that winds over itself. A step is dropped if it stays in its cell of the page, or, once
 * the curve is too long to draw whole, if it lands in a cell that already has ink.
 */
export function decimateWinding({ x, y }: Pick<Line, 'x' | 'y'>, frame: Frame, grain: number): Run[] {
  const [width, height] = [frame.x.to - frame.x.from, frame.y.from - frame.y.to]
  const crowded = x.length > MOST_WINDING_POINTS
  const size = crowded ? Math.max(grain, Math.sqrt((width * height) / MOST_WINDING_POINTS)) : grain
  const across = Math.ceil(width / size) + 2
  const down = Math.ceil(height / size) + 2
  const inked = new Uint8Array(crowded ? across * down : 0)
  const runs: Run[] = []
  let run: Run | undefined
  let [lastX, lastY, lastCell] = [NaN, NaN, -1]
  const endRun = () => {
    if (Number.isFinite(lastX)) (run ?? runs[runs.push([]) - 1]).push(lastX, lastY)
    run = undefined
    lastX = NaN
    lastCell = -1
  }
  for (let i = 0; i < x.length; i++) {
    const placeX = frame.x.place(x[i])
    const placeY = frame.y.place(y[i])
    if (!Number.isFinite(placeX + placeY + x[i] + y[i])) {
      endRun()
      continue
    }
    // A ring of cells around the frame stands for all that is outside it.
    const column = Math.max(0, Math.min(across - 1, Math.floor((placeX - frame.x.from) / size) + 1))
    const row = Math.max(0, Math.min(down - 1, Math.floor((placeY - frame.y.to) / size) + 1))
    const cell = row * across + column
    if (cell !== lastCell) {
      if (crowded && inked[cell] > 1) run = undefined
      else {
        if (!run) runs.push((run = Number.isFinite(lastX) ? [lastX, lastY] : []))
        run.push(placeX, placeY)
        if (crowded) inked[cell]++
      }
    }
    lastX = placeX
    lastY = placeY
    lastCell = cell
  }
  endRun()
  return runs
}
