// The loop that x traces against f over a cycle of the force. Its area −∮ x df is the work done in the cycle.
import { forceAt } from '../../experiment/force'
import type { Point } from '../../experiment/point'
import type { Series } from '../../result'
import { NOTHING, type Findings, type Measurement, type Subject } from '../measurement'
import { blocksIn } from '../periods/blocks'
import { BLOCK_ROW } from '../periods/gatherer'
import { firstReaching, printWindow, samplesWithin, type Measured } from '../series'
import { measure } from '../statistics/jackknife'
import { runLonger, warningsAmong, type Warning } from '../warning'
import { lastCycle, type Cycle } from './cycle'

export interface Loop extends Measured {
  cycle: Cycle
  /** How far x ends from where it began. */
  gap: Measured
  height: number
  warning?: Warning
}

/** A result of an earlier version has only its samples. The work at a start between two of them is interpolated. */
function sampledLoop(
  point: Point,
  t: Float64Array,
  series: Series,
  cycle: Cycle,
): Omit<Loop, 'cycle' | 'height'> {
  function startOf(times: Float64Array, { x, work }: Record<'x' | 'work', Float64Array>) {
    const after = Math.max(1, firstReaching(times, cycle.from))
    const part = (cycle.from - times[after - 1]) / (times[after] - times[after - 1])
    const position = x[after - 1] + part * (x[after] - x[after - 1])
    const near = part < 0.5 ? after - 1 : after
    return {
      x: position,
      work: work[near] - ((position + x[near]) / 2) * (cycle.force - forceAt(point, times[near])),
    }
  }
  const [area, gap] = (['work', 'x'] as const).map((name) =>
    measure(
      point,
      t,
      series,
      name,
      { from: 0, to: cycle.to },
      (times, values, curves) =>
        values[values.length - 1] - startOf(times, curves as Record<'x' | 'work', Float64Array>)[name],
    ),
  )
  const [first] = samplesWithin(t, cycle)
  if (t[first] <= cycle.from * (1 + 1e-12)) return { ...area, gap }
  const cause =
    'An earlier version computed this, and the cycle begins between two of its samples, which cannot give the area exactly.'
  return {
    ...(t.length - first > FEWEST_SAMPLES ? area : NOTHING),
    gap,
    warning: { kind: 'sampled-loop', cause, remedy: { run: true } },
  }
}

/** With fewer samples in a cycle, the work at a start between two of them cannot be had at all. */
const FEWEST_SAMPLES = 12

/** The area of the last loop, positive if it runs anticlockwise. Undefined without a cycle, or before its end. */
export function loopArea(point: Point, t: Float64Array, series: Series): Loop | undefined {
  const cycle = lastCycle(point)
  const { x, work } = series.columns
  if (!cycle || !x || !work || Number.isNaN(work.at(-1))) return undefined
  const heights = x.subarray(samplesWithin(t, cycle)[0])
  const height = heights.reduce((a, b) => Math.max(a, b)) - heights.reduce((a, b) => Math.min(a, b))
  const blocks = blocksIn(series, cycle)
  if (!blocks) return { ...sampledLoop(point, t, series, cycle), cycle, height }
  const of = (statistic: (last: (name: keyof typeof BLOCK_ROW) => number) => number) =>
    blocks.measure((average) => statistic((name) => average(name, blocks.first, blocks.end)))
  // The cycle may begin with a jump of the force, which comes before its first tick.
  const jump = forceAt(point, cycle.from) - cycle.force
  const swing =
    point.drive_amplitude === 0 ? 0 : of((last) => 4 * Math.hypot(last('sine'), last('cosine'))).value
  return {
    ...of((last) => last('work') - last('firstX') * jump),
    cycle,
    gap: of((last) => last('changeOfX')),
    height: Math.max(height, swing),
  }
}

/** A loop is open if its ends are this share of its height apart. */
const MOST_GAP = 0.05
const isWide = (loop?: Loop) => loop !== undefined && Math.abs(loop.gap.value) > MOST_GAP * loop.height

/** A simulation's gap must stand clear of its noise, unless a theory's loop shows the gap to be real. */
function isOpen(loop: Loop, { point, t, series, company }: Subject): boolean {
  const isReal = () => company.some((one) => one !== series && isWide(loopArea(point, t, one)))
  return isWide(loop) && (Math.abs(loop.gap.value) > 3 * (loop.gap.error ?? 0) || isReal())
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
  find(subject) {
    const { point, t, series } = subject
    const loop = loopArea(point, t, series)
    if (!loop) return undefined
    const { value, error, cycle, warning } = loop
    const open = isOpen(loop, subject) && {
      kind: 'open-loop',
      cause:
        'A loop does not close. Its area stands for the work done in the last cycle, part of which is still stored.',
      remedy: point.drive_amplitude === 0 ? undefined : runLonger(point),
    }
    const details = { Direction: direction(loop), 'Cycle in t': printWindow(cycle) }
    return { ...loop, numbers: { area: { value, error } }, warnings: warningsAmong(warning, open), details }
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
