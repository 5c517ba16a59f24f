import { forceVaries } from '../../engine/experiment/force'
import { simulationOf } from '../../engine/measure/series'
import { columnOf } from '../../engine/measure/statistics/histogram'
import { work as measurement } from '../../engine/measure/work/index'
import { workOf } from '../../engine/measure/work/jarzynski'
import { printMeasured } from '../../engine/print'
import { remembered } from '../../engine/remembered'
import type { Rules } from '../figure'
import { histograms } from '../histograms'
import { simulatedFindings, type View } from '../scene'
import { GUIDE_STYLE, lawStyle, type Style } from '../style'

export const work: View = {
  label: 'Distribution of work',
  name: () => 'P(W)',
  options: () => ['at'],
  draw(scene) {
    const found = simulatedFindings(measurement, scene).flatMap(({ found: { chosen }, ...one }) => {
      const snapshots = simulationOf(one)?.ensemble?.snapshots
      if (!chosen || !snapshots || !forceVaries(one.point)) return []
      const column = snapshots.t.indexOf(chosen.t)
      const values = remembered(snapshots, 'works', [column], () => columnOf(workOf(snapshots), column))
      return [{ variant: one.variant, values, chosen }]
    })
    const { marks, y } = histograms(found, 'W')
    const rules = found.flatMap(({ variant, chosen: { meanWork, value, error, exact } }) => {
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
      return [
        rule('exact', 'Exact ΔF', exact, { ...GUIDE_STYLE, width: 1.2 }),
        rule('jarzynski', 'Jarzynski', value, lawStyle(1), error),
        rule('mean', 'Mean work', meanWork, lawStyle(0)),
      ]
    })
    // They would hide a spike, which lies at the mean.
    const isSpike = (at: number) =>
      marks.some((mark) => mark.kind === 'line' && mark.x.every((x) => Math.abs(x - at) < 1e-12))
    const shown = rules.filter(({ at: [at] }) => Number.isFinite(at) && !isSpike(at))
    return { x: { label: 'Work W for each spin' }, y, marks: [...marks, ...shown] }
  },
}
