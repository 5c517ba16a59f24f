import type { Chart } from '../engine/experiment/charts'
import { simulationOf, tablesOf } from '../engine/measure/series'
import { tip, type Warning } from '../engine/measure/warning'
import { METHODS, simulates, SIMULATION } from '../engine/model/methods'
import type { Curves } from '../engine/model/observables'
import { remembered } from '../engine/remembered'
import { rowOf } from '../engine/result'
import { keptC2Warning } from '../engine/stochastic/caveats'
import type { Line } from './figure'
import { withForce } from './quantities'
import type { Plotted, Variant } from './scene'
import { shadeOf } from './style'

/** More than this in one chart are a smear, which the band of their spread shows better. */
const MOST_TRAJECTORIES = 48

type Trajectory = Curves & Record<'x' | 'v', Float64Array>

/** The kept trajectories of each family, as `place` lays one on the axes, and what to say of them. */
export function trajectoryLines<Family extends Plotted & { variant: Variant }>(
  chart: Chart,
  families: Family[],
  place: (family: Family, curves: Trajectory) => Pick<Line, 'x' | 'y' | 'winding'>,
): { lines: Line[]; notes: (string | Warning)[]; remarks: string[] } {
  if (!chart.single_trajectories) return { lines: [], notes: [], remarks: [] }
  const most = Math.ceil(MOST_TRAJECTORIES / families.length)
  // With no mean in front of them they are the subject, and each is told from the rest of one family.
  const alone = chart.hidden?.includes(SIMULATION)
  const notes: (string | Warning)[] = []
  const remarks: string[] = []
  const lines = families.flatMap((family) => {
    const simulation = simulationOf(family)
    const kept = simulation?.ensemble?.kept
    if (!simulation || !kept || kept.x.rows === 0) {
      if (family.series.length > 0 && !(family.point.keep > 0 && simulates(family.experiment))) {
        notes.push(
          tip('No single trajectories were stored.', {
            set: { keep: 5 },
            ...(!simulates(family.experiment) && { add: SIMULATION }),
          }),
        )
      }
      return []
    }
    if (kept.x.rows > most) notes.push(`The first ${most} of ${kept.x.rows} kept trajectories are drawn.`)
    const caveat =
      chart.view === 'time' && chart.quantities.includes('c2') && keptC2Warning(simulation)?.cause
    if (caveat) remarks.push(caveat)
    const count = Math.min(most, kept.x.rows)
    return Array.from({ length: count }, (_, row): Line => {
      const curves = remembered(kept, `row ${row}`, [], () =>
        withForce(
          family,
          Object.fromEntries(tablesOf(kept).map(([name, table]) => [name, rowOf(table, row)])),
        ),
      )
      const shade = alone && families.length === 1 ? shadeOf(count - 1 - row, count) : 0
      return {
        kind: 'line',
        name: { key: 'trajectories', label: 'Single trajectories' },
        variant: family.variant.name,
        style: {
          ...METHODS[SIMULATION].style,
          symbol: undefined,
          shade,
          width: alone ? 1.2 : 0.8,
          opacity: alone ? 1 : count > 2 ? 0.4 : 0.7,
        },
        ...place(family, curves as Trajectory),
      }
    })
  })
  return { lines, notes, remarks }
}
