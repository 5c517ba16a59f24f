import { forceVaries } from '../../engine/experiment/force'
import { simulationOf } from '../../engine/measure/series'
import { columnOf, histogram, type Histogram } from '../../engine/measure/statistics/histogram'
import { work as measurement } from '../../engine/measure/work/index'
import { workOf } from '../../engine/measure/work/jarzynski'
import { SIMULATION } from '../../engine/model/methods'
import { printMeasured, printNumber } from '../../engine/print'
import { remembered } from '../../engine/remembered'
import type { Mark, Rules } from '../figure'
import { methodLook, simulatedFindings, type View } from '../scene'
import { GUIDE_STYLE, lawStyle, type Style } from '../style'
import { outline } from './distribution'

/** So that a peak is wider than the lines that cross it. */
const MOST_BINS = 60

/** Work that is the same in every trajectory has no density. */
function barsOf(all: Float64Array): Histogram | { only: number } | undefined {
  const works = all.filter(Number.isFinite).sort()
  const span = works[works.length - 1] - works[0]
  return span < 1e-14 ? { only: works[0] } : histogram(works, span / MOST_BINS)
}

export const work: View = {
  label: 'Distribution of work',
  name: () => 'P(W)',
  options: () => ['at'],
  draw(scene) {
    const found = simulatedFindings(measurement, scene).flatMap(({ found: { chosen }, ...one }) => {
      const snapshots = simulationOf(one)?.ensemble?.snapshots
      if (!chosen || !snapshots || !forceVaries(one.point)) return []
      const column = snapshots.t.indexOf(chosen.t)
      const bars = remembered(snapshots, 'works', [column], () => barsOf(columnOf(workOf(snapshots), column)))
      return bars ? [{ variant: one.variant, bars, chosen }] : []
    })
    const tallest = Math.max(0, ...found.flatMap(({ bars }) => ('density' in bars ? [...bars.density] : [])))
    const marks = found.flatMap(({ variant, bars, chosen: { meanWork, value, error, exact } }): Mark[] => {
      const look = methodLook(SIMULATION, variant)
      if ('only' in bars) {
        const name = { ...look.name, label: `${look.name.label}: all at W = ${printNumber(bars.only)}` }
        const [x, y] = [Float64Array.of(bars.only, bars.only), Float64Array.of(0, tallest || 1)]
        return [{ kind: 'line', ...look, name, style: { ...look.style, width: 3 }, filled: true, x, y }]
      }
      const shared = found.every(({ chosen }) => Math.abs(chosen.exact - exact) < 1e-12)
      const rule = (key: string, label: string, at: number, style: Style, error?: number): Rules => ({
        kind: 'rules',
        axis: 'x',
        name: { key, label },
        variant: key === 'exact' && shared ? undefined : variant.name,
        style,
        at: [at],
        // A caption has room for the numbers of one point only.
        finding: found.length === 1 ? printMeasured(at, error) : undefined,
      })
      const rules = [
        rule('exact', 'Exact ΔF', exact, { ...GUIDE_STYLE, width: 1.2 }),
        rule('jarzynski', 'Jarzynski', value, lawStyle(1), error),
        rule('mean', 'Mean work', meanWork, lawStyle(0)),
      ]
      return [
        { kind: 'line', ...look, filled: true, ...outline(bars) },
        ...rules.filter(({ at }) => Number.isFinite(at[0])),
      ]
    })
    const label = tallest > 0 || marks.length === 0 ? 'P(W)' : 'Share of trajectories'
    return { x: { label: 'Work W for each spin' }, y: { label, fromZero: true }, marks }
  },
}
