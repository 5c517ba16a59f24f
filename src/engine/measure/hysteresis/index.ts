// The loop that x traces against f over a cycle of the force. Its area −∮ x df is the work done in the cycle.
import { forceAt } from '../../experiment/force'
import type { Point } from '../../experiment/point'
import { constantValue, valueAt } from '../../experiment/schedule'
import type { Curves } from '../../model/observables'
import type { Series } from '../../result'
import type { Findings, Measurement } from '../measurement'
import { firstReaching, printWindow, samplesWithin, type Measured, type Window } from '../series'
import { jackknife } from '../statistics/jackknife'
import { roughly, runLonger, warningsAmong, type Warning } from '../warning'

/** A span of time that begins and ends at the same force. */
export interface Cycle extends Window {
  force: number
}

/** Going back from a schedule's last change, the first time that it had the same value and a whole swing lay between. */
function scheduledCycle(knots: [number, number][], end: number): Cycle | undefined {
  const force = valueAt(knots, end)
  const corners = [...knots.filter(([t]) => t <= end), [end, force]]
  const side = (i: number) => Math.sign((corners[i]?.[1] ?? force) - force)
  let last = corners.length - 1
  while (last > 0 && side(last - 1) === 0) last--
  let halfSwing: Cycle | undefined
  for (let i = last - 1; i > 0; i--) {
    if (side(i) === 0 || side(i - 1) === side(i)) continue
    const [[t0, f0], [t1, f1]] = [corners[i - 1], corners[i]]
    const cycle = { from: t0 + ((t1 - t0) * (force - f0)) / (f1 - f0), to: end, force }
    let before = i - 1
    while (before >= 0 && side(before) === 0) before--
    // A force that passes through its last value in the other direction is only halfway round.
    if (side(i) !== side(last - 1) || side(before) !== -side(i)) return cycle
    halfSwing ??= cycle
  }
  return halfSwing
}

/** The last period of a drive, or the last cycle of a schedule. Undefined if there is none, or there are both. */
export function lastCycle(point: Point): Cycle | undefined {
  const { force, drive_amplitude, drive_frequency, end } = point
  if (drive_amplitude === 0) return typeof force === 'number' ? undefined : scheduledCycle(force, end)
  const from = end - (2 * Math.PI) / drive_frequency
  const whole = from > -1e-9 * end && constantValue(force) !== undefined
  return whole ? { from: Math.max(0, from), to: end, force: forceAt(point, end) } : undefined
}

/** x and the work at the start of a cycle, which may lie between samples or before a jump of the force. */
function startOf(point: Point, { from, force }: Cycle, t: Float64Array, x: Float64Array, work: Float64Array) {
  const after = Math.max(1, firstReaching(t, from))
  const part = (from - t[after - 1]) / (t[after] - t[after - 1])
  const position = x[after - 1] + part * (x[after] - x[after - 1])
  const near = part < 0.5 ? after - 1 : after
  return { x: position, work: work[near] - ((position + x[near]) / 2) * (force - forceAt(point, t[near])) }
}

export interface Loop extends Measured {
  cycle: Cycle
  warning?: Warning
}

/** With fewer samples in a cycle, the work at a start between two of them cannot be had. */
const FEWEST_SAMPLES = 12
/** A loop is open if its ends are this share of its height apart. */
const MOST_GAP = 0.05

/** The area of the last loop, positive if it runs anticlockwise. Undefined without a cycle, or before its end. */
export function loopArea(point: Point, t: Float64Array, series: Series): Loop | undefined {
  const cycle = lastCycle(point)
  const { x, work, x_sem } = series.columns
  const last = t.length - 1
  if (!cycle || !x || !work || Number.isNaN(work[last])) return undefined
  const [first] = samplesWithin(t, cycle)
  if (last - first < FEWEST_SAMPLES && t[first] > cycle.from * (1 + 1e-12)) {
    return {
      value: NaN,
      cycle,
      warning: {
        kind: 'sparse-loop',
        cause: 'The last cycle has too few samples for its area.',
        remedy: { set: { samples: roughly((100 * point.end) / (cycle.to - cycle.from)) + 1 } },
      },
    }
  }
  const area = (times: Float64Array, works: Float64Array, curves: Curves) =>
    works[works.length - 1] - startOf(point, cycle, times, curves.x as Float64Array, works).work
  const heights = x.subarray(first)
  const height = heights.reduce((a, b) => Math.max(a, b)) - heights.reduce((a, b) => Math.min(a, b))
  const gap = Math.abs(x[last] - startOf(point, cycle, t, x, work).x)
  const open = gap > MOST_GAP * height + 4 * (x_sem?.[last] || 0)
  return {
    value: area(t, work, { x }),
    error: jackknife(point, series, 'work', { from: 0, to: cycle.to }, area).error,
    cycle,
    warning: open
      ? {
          kind: 'open-loop',
          cause:
            'A loop does not close. Its area stands for the work done in the last cycle, part of which is still stored.',
          remedy: point.drive_amplitude === 0 ? undefined : runLonger(point),
        }
      : undefined,
  }
}

function direction({ value, error = 0 }: Measured): string {
  if (!(Math.abs(value) > 2 * error)) return 'unclear'
  return value > 0 ? 'anticlockwise' : 'clockwise'
}

export const hysteresis: Measurement<Findings & Loop> = {
  numbers: { area: { label: 'Area of the last loop', views: ['loop'] } },
  settings: [],
  needs: 'a finished run whose force has a cycle, either in its schedule or as a drive',
  isSetUp: (point) => lastCycle(point) !== undefined,
  find({ point, t, series }) {
    const loop = loopArea(point, t, series)
    if (!loop) return undefined
    const { value, error, cycle, warning } = loop
    const details = { Direction: direction(loop), 'Cycle in t': printWindow(cycle) }
    return { ...loop, numbers: { area: { value, error } }, warnings: warningsAmong(warning), details }
  },
  tables: {
    loops: {
      help: 'the area of the last loop of x against f, which is the work done in that cycle',
      header: ['method', 'from', 'to', 'area', 'area_sem'],
      brief: true,
      rows: ({ cycle, value, error }, { series }) => [[series.method, cycle.from, cycle.to, value, error]],
    },
  },
}
