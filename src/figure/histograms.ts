import { histogram, type Histogram } from '../engine/measure/statistics/histogram'
import { SIMULATION } from '../engine/model/methods'
import { printNumber } from '../engine/print'
import { remembered } from '../engine/remembered'
import type { Line } from './figure'
import { methodLook, type Drawing, type Variant } from './scene'

export function steps({ edges, density }: Histogram, variant: Variant, share = 1): Line {
  const x = new Float64Array(2 * edges.length).map((_, i) => edges[i >> 1])
  const y = x.map((_, i) => share * (density[(i - 1) >> 1] ?? 0))
  return { kind: 'line', ...methodLook(SIMULATION, variant), filled: true, x, y }
}

/** So that a peak is wider than the lines that cross it. */
const MOST_BINS = 60

/** Values that are all the same have no density. */
function barsOf(all: Float64Array): Histogram | number | undefined {
  const values = all.filter(Number.isFinite).sort()
  const span = values[values.length - 1] - values[0]
  return span < 1e-14 ? values[0] : histogram(values, span / MOST_BINS)
}

/** A histogram or a spike for each set of values of `symbol`. Its area is the `share` of trajectories that have one. */
export function histograms(
  sets: { values: Float64Array; variant: Variant; share?: number }[],
  symbol: string,
): Pick<Drawing, 'marks' | 'y'> {
  const all = sets.map(({ values }) => remembered(values, 'bars', [], () => barsOf(values)))
  const tallest = Math.max(0, ...all.flatMap((bars) => (typeof bars === 'object' ? [...bars.density] : [])))
  const marks = sets.flatMap(({ variant, share = 1 }, i): Line[] => {
    const bars = all[i]
    if (typeof bars !== 'number') return bars ? [steps(bars, variant, share)] : []
    const look = methodLook(SIMULATION, variant)
    const name = { ...look.name, label: `${look.name.label}: all at ${symbol} = ${printNumber(bars)}` }
    const [x, y] = [Float64Array.of(bars, bars), Float64Array.of(0, tallest || share)]
    return [{ kind: 'line', ...look, name, style: { ...look.style, width: 3 }, filled: true, x, y }]
  })
  const label = tallest > 0 || marks.length === 0 ? `P(${symbol})` : 'Share of trajectories'
  return { marks, y: { label, fromZero: true } }
}
