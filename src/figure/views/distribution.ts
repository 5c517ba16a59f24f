import { restPosition } from '../../engine/equilibrium/rest'
import { ringEquilibrium, type Ring } from '../../engine/equilibrium/ring'
import type { Chart } from '../../engine/experiment/charts'
import { forceAt, forceVaries } from '../../engine/experiment/force'
import { valueAt } from '../../engine/experiment/schedule'
import { lawAllows } from '../../engine/laws/laws'
import { simulationOf } from '../../engine/measure/series'
import { histogram, positionsAt, type Histogram } from '../../engine/measure/statistics/histogram'
import { tip, type Warning } from '../../engine/measure/warning'
import { simulates } from '../../engine/model/methods'
import { printNumber } from '../../engine/print'
import { remembered } from '../../engine/remembered'
import type { Line, Mark } from '../figure'
import { steps } from '../histograms'
import { evenly } from '../quantities'
import { eachPoint, type Plotted, type View } from '../scene'
import { EXACT_STYLE } from '../style'

/** Two wells narrower than this share of their distance from 0 would each be drawn as one line. */
const NARROW = 1e-3

/** A point's exact equilibrium, with its trajectories' positions at the chart's time if it has any. */
function stateOf({ at }: Chart, family: Plotted) {
  const snapshots = simulationOf(family)?.ensemble?.snapshots
  const found = snapshots && remembered(snapshots, 'positions', [at], () => positionsAt(snapshots, at))
  const { theta, end, spins } = family.point
  const now = valueAt(theta, found?.t ?? end)
  const force = forceAt(family.point, found?.t ?? end)
  // Only mirror images can be laid on top of each other.
  return { found, ring: ringEquilibrium(now, spins, force), rest: force === 0 ? restPosition(now) : 0 }
}

function exactCurve({ support, density }: Ring, fold?: { rest: number }): Pick<Line, 'x' | 'y'> {
  const stretches = fold ? support.filter(([, high]) => high > 0) : support
  const x = Float64Array.from(stretches.flatMap(([low, high]) => [...evenly(low, high, 600)]))
  if (!fold) return { x, y: x.map(density) }
  return { x: x.map((at) => at - fold.rest), y: x.map((at) => density(at) + density(-at)) }
}

const CHANGING =
  'The exact curve is the equilibrium at the force of that moment, which a changing force need not reach.'

export const distribution: View = {
  label: 'Equilibrium distribution',
  name: () => 'P(x)',
  options: () => ['at'],
  draw({ chart, plotted, experiment }) {
    const marks: Mark[] = []
    const notes: (string | Warning)[] = []
    if (plotted.some(({ point }) => !lawAllows('exact-ring', point)))
      return { x: { label: 'x' }, y: { label: 'P(x)' }, marks }
    const remarks = plotted.some(({ point }) => forceVaries(point)) ? [CHANGING] : []
    const families = eachPoint(plotted).map((family) => ({ ...family, ...stateOf(chart, family) }))
    const folded = families.every(({ ring, rest }) => ring.wellSpread < NARROW * rest)
    for (const { point, variant, found, ring, rest } of families) {
      if (found) {
        const { t, x } = found
        const { bars, positive } = remembered(found, 'histogram', [folded], () => ({
          bars: histogram(folded ? x.map((at) => Math.abs(at) - rest) : x) as Histogram,
          positive: x.filter((at) => at > 0).length,
        }))
        marks.push(steps(bars, variant))
        const sides = folded ? `, of which ${positive} have x > 0` : ''
        notes.push(
          `The histogram is of ${printNumber(x.length, 7)} trajectories at t = ${printNumber(t)}${sides}.`,
        )
        if (!folded && ring.support.length > 1 && positive % x.length === 0) {
          notes.push('All of them are on one side, while equilibrium shares its weight between two wells.')
        }
        if (chart.at !== undefined && point.snapshots === 1) {
          notes.push(tip('Only the end was recorded.', { set: { snapshots: 51 } }))
        }
      }
      marks.push({
        kind: 'line',
        name: {
          key: 'exact',
          label: plotted.length > 1 ? 'Exact' : `Exact, N = ${printNumber(point.spins, 7)}`,
        },
        variant: variant.name,
        style: EXACT_STYLE,
        ...exactCurve(ring, folded ? { rest } : undefined),
      })
    }
    if (notes.length === 0) {
      const ready = simulates(experiment)
      notes.push(
        `${ready ? 'Run the experiment' : 'Add the simulation to the methods'} for a histogram beside this.`,
      )
    }
    if (!folded) return { x: { label: 'x' }, y: { label: 'P(x)', fromZero: true }, marks, notes, remarks }
    const rests = [...new Set(families.map(({ rest }) => printNumber(rest, 10)))]
    notes.unshift('The two wells are too narrow to draw side by side, so they are laid on top of each other.')
    return {
      x: { label: `|x| − ${rests.length === 1 ? rests[0] : 'rest position'}` },
      y: { label: 'P(|x|)', fromZero: true },
      marks,
      notes,
      remarks,
    }
  },
}
