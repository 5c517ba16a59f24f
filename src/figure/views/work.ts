import { forceVaries } from '../../engine/experiment/force'
import { simulationOf } from '../../engine/measure/series'
import { columnOf, histogram, positionsAt } from '../../engine/measure/statistics/histogram'
import { workOf } from '../../engine/measure/work/jarzynski'
import { SIMULATION } from '../../engine/model/methods'
import { printMeasured, printNumber } from '../../engine/print'
import type { Mark, Rules } from '../figure'
import { remembered } from '../remembered'
import { eachPoint, methodLook, needSimulation, type View } from '../scene'
import { GUIDE_STYLE, lawStyle, type Style } from '../style'
import { outline } from './distribution'
import { freeEnergiesOf, freeEnergyWords, NO_WORK } from './free-energy'

export const work: View = {
  label: 'Distribution of work',
  name: () => 'P(W)',
  options: () => ['at'],
  draw({ chart, plotted, experiment }) {
    const pushed = eachPoint(plotted).filter(({ point }) => forceVaries(point))
    const found = pushed.flatMap((family) => {
      const ensemble = simulationOf(family)?.ensemble
      if (!ensemble) return []
      const { snapshots } = ensemble
      const t = remembered(snapshots, 'positions', [chart.at], () => positionsAt(snapshots, chart.at))?.t
      if (t === undefined) return []
      const column = snapshots.t.indexOf(t)
      const bars = remembered(snapshots, 'works', [column], () =>
        histogram(columnOf(workOf(snapshots), column)),
      )
      return bars ? [{ ...family, bars, rows: [freeEnergiesOf(family.point, ensemble)[column]] }] : []
    })
    const marks = found.flatMap(({ variant, bars, rows: [{ meanWork, value, error, exact }] }): Mark[] => {
      const look = methodLook(SIMULATION, variant)
      const shared = found.every(({ rows }) => Math.abs(rows[0].exact - exact) < 1e-12)
      const rule = (key: string, label: string, at: number, style: Style, error?: number): Rules => ({
        kind: 'rules',
        axis: 'x',
        name: { key, label },
        variant: key === 'exact' && shared ? undefined : variant.name,
        style,
        at: [at],
        // An export has no table, and room for the numbers of one point only.
        finding: found.length === 1 ? printMeasured(at, error) : undefined,
      })
      const rules = [
        rule('exact', 'Exact ΔF', exact, { ...GUIDE_STYLE, shade: -0.4, width: 3.5 }),
        rule('jarzynski', 'Jarzynski', value, lawStyle(1), error),
        rule('mean', 'Mean work', meanWork, lawStyle(0)),
      ]
      return [
        { kind: 'line', ...look, style: { ...look.style, width: 1.2 }, filled: true, ...outline(bars) },
        ...rules.filter(({ at }) => Number.isFinite(at[0])),
      ]
    })
    const [times, counts] = (['t', 'count'] as const).map((key) =>
      [...new Set(found.map(({ rows }) => printNumber(rows[0][key], 7)))].join(', '),
    )
    return {
      x: { label: 'Work W for each spin' },
      y: { label: 'P(W)', fromZero: true },
      marks,
      ...freeEnergyWords(found),
      notes: [`The histogram is of ${counts} trajectories at t = ${times}.`],
      missing: pushed.length > 0 ? needSimulation(experiment) : NO_WORK,
    }
  },
}
