import { simulationOf } from '../../engine/analysis/defaults'
import { positionHistogram, type Histogram } from '../../engine/analysis/histogram'
import { ringEquilibrium } from '../../engine/equilibrium/ring'
import { valueAt } from '../../engine/experiment/schedule'
import { simulates, SIMULATION } from '../../engine/model/methods'
import type { Line, Mark } from '../figure'
import { evenly } from '../quantities'
import { remembered } from '../remembered'
import { eachPoint, methodLook, type View } from '../scene'
import { exactStyle } from '../style'
import { printNumber } from '../typeset'

function outline({ edges, density }: Histogram): Pick<Line, 'x' | 'y'> {
  const corners = new Float64Array(2 * edges.length)
  return { x: corners.map((_, i) => edges[i >> 1]), y: corners.map((_, i) => density[(i - 1) >> 1] ?? 0) }
}

export const distribution: View = {
  label: 'Equilibrium distribution',
  name: () => 'P(x)',
  options: () => ['at'],
  draw({ chart, plotted, experiment }) {
    const marks: Mark[] = []
    const notes: string[] = []
    for (const family of eachPoint(plotted)) {
      const { point, variant } = family
      const snapshots = simulationOf(family)?.ensemble?.snapshots
      const histogram =
        snapshots &&
        remembered(snapshots, 'histogram', [chart.at], () => positionHistogram(snapshots, chart.at))
      const { support, density } = ringEquilibrium(
        valueAt(point.theta, histogram?.t ?? point.end),
        point.spins,
      )
      if (histogram) {
        const look = methodLook(SIMULATION, variant)
        marks.push({
          kind: 'line',
          ...look,
          style: { ...look.style, width: 1.2 },
          filled: true,
          ...outline(histogram),
        })
        const { edges, count, t } = histogram
        notes.push(`The histogram is of ${printNumber(count, 7)} trajectories at t = ${printNumber(t)}.`)
        if (support.length > 1 && edges[0] * edges[edges.length - 1] > 0) {
          notes.push('All of them are in one well, while equilibrium shares its weight between the two.')
        }
        if (chart.at !== undefined && point.snapshots === 1) {
          notes.push('Only the end was recorded. For other times, raise Snapshots (stochastic.snapshots).')
        }
      }
      const x = Float64Array.from(support.flatMap(([low, high]) => [...evenly(low, high, 600)]))
      marks.push({
        kind: 'line',
        name: {
          key: 'exact',
          label: plotted.length > 1 ? 'Exact' : `Exact, N = ${printNumber(point.spins, 7)}`,
        },
        variant: variant.name,
        style: exactStyle(variant.shade, plotted.length),
        x,
        y: x.map(density),
      })
    }
    if (notes.length === 0) {
      const ready = simulates(experiment)
      notes.push(
        `${ready ? 'Run the experiment' : 'Add the simulation to the methods'} for a histogram beside this.`,
      )
    }
    return { x: { label: 'x' }, y: { label: 'P(x)', fromZero: true }, marks, notes }
  },
}
