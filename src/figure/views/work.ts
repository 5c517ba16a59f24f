import { forceVaries } from '../../engine/experiment/force'
import { simulationOf } from '../../engine/measure/series'
import { columnOf, histogram } from '../../engine/measure/statistics/histogram'
import { work as measurement } from '../../engine/measure/work/index'
import { workOf } from '../../engine/measure/work/jarzynski'
import { SIMULATION } from '../../engine/model/methods'
import { printMeasured } from '../../engine/print'
import { remembered } from '../../engine/remembered'
import type { Mark, Rules } from '../figure'
import { methodLook, simulatedFindings, type View } from '../scene'
import { GUIDE_STYLE, lawStyle, type Style } from '../style'
import { outline } from './distribution'

export const work: View = {
  label: 'Distribution of work',
  name: () => 'P(W)',
  options: () => ['at'],
  draw(scene) {
    const found = simulatedFindings(measurement, scene).flatMap(({ found: { chosen }, ...one }) => {
      const snapshots = simulationOf(one)?.ensemble?.snapshots
      if (!chosen || !snapshots || !forceVaries(one.point)) return []
      const column = snapshots.t.indexOf(chosen.t)
      const bars = remembered(snapshots, 'works', [column], () =>
        histogram(columnOf(workOf(snapshots), column)),
      )
      return bars ? [{ variant: one.variant, bars, chosen }] : []
    })
    const marks = found.flatMap(({ variant, bars, chosen: { meanWork, value, error, exact } }): Mark[] => {
      const look = methodLook(SIMULATION, variant)
      const shared = found.every(({ chosen }) => Math.abs(chosen.exact - exact) < 1e-12)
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
    return { x: { label: 'Work W for each spin' }, y: { label: 'P(W)', fromZero: true }, marks }
  },
}
