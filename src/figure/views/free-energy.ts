import { forceVaries } from '../../engine/experiment/force'
import { tip, warningsAmong } from '../../engine/measure/warning'
import { work } from '../../engine/measure/work/index'
import { exactFreeEnergy, isDoubtful } from '../../engine/measure/work/jarzynski'
import { METHODS, simulates, SIMULATION } from '../../engine/model/methods'
import { remembered } from '../../engine/remembered'
import { envelopeWords, missesDrive } from '../aliasing'
import type { Mark } from '../figure'
import { bandOf, evenly, onTimeAxis, timeAxis } from '../quantities'
import { eachPoint, methodLook, simulatedFindings, type Plotted, type View } from '../scene'
import { lawStyle } from '../style'
import { withBars } from '../sweeps'

/** Each value is a sum over thousands of wall counts, so the curve has no more than it needs. */
const EXACT_SAMPLES = 121

function exactCurve({ point }: Plotted): { t: Float64Array; y: Float64Array } | undefined {
  return remembered(point, 'free energy', [], () => {
    const at = exactFreeEnergy(point)
    const { force, end, drive_amplitude, drive_frequency } = point
    const periods = drive_amplitude === 0 ? 0 : (end * drive_frequency) / (2 * Math.PI)
    // Both sides of each corner, in case it is a jump.
    const corners =
      typeof force === 'number' ? [] : force.slice(0, 100).flatMap(([t]) => [t * (1 - 1e-12), t])
    const count = Math.max(EXACT_SAMPLES, Math.ceil(16 * periods))
    if (!at || count > 8 * EXACT_SAMPLES) return undefined
    const t = Float64Array.of(...evenly(0, end, count), ...corners.filter((time) => time < end)).sort()
    return { t, y: t.map(at) }
  })
}

export const freeEnergy: View = {
  label: 'Free energy',
  options: () => ['time_axis', 'bands'],
  draw(scene) {
    const { chart, plotted, experiment } = scene
    const pushed = eachPoint(plotted).filter(({ point }) => forceVaries(point))
    const found = simulatedFindings(work, scene).filter(({ point }) => forceVaries(point))
    const works = pushed.flatMap((family) =>
      family.series.flatMap((series) => {
        const look = methodLook(series.method, family.variant)
        const name = { ...look.name, label: series.ensemble ? 'Mean work' : `${look.name.label} work` }
        const [x, y] = [onTimeAxis(chart, family, family.t), series.columns.work]
        const error = bandOf(series, 'work', chart.bands)
        return y ? [{ kind: 'line' as const, ...look, name, x, y, error, unjoined: missesDrive(family) }] : []
      }),
    )
    const exact = pushed.flatMap((family): Mark[] => {
      const curve = exactCurve(family)
      const look = { name: { key: 'exact', label: 'Exact ΔF' }, variant: family.variant.name }
      return curve
        ? [{ kind: 'line', ...look, style: lawStyle(1), x: onTimeAxis(chart, family, curve.t), y: curve.y }]
        : []
    })
    const estimates = found.flatMap((family) =>
      [false, true].flatMap((doubtful): Mark[] => {
        const rows = family.found.snapshots.filter(
          (row) => !Number.isNaN(row.value) && isDoubtful(row) === doubtful,
        )
        const name = doubtful
          ? { key: 'doubtful', label: 'Jarzynski, doubtful' }
          : { key: 'jarzynski', label: 'Jarzynski' }
        const style = {
          ...METHODS[SIMULATION].style,
          shade: 0.4,
          symbol: doubtful ? 'cross' : 'diamond',
        } as const
        const x = onTimeAxis(
          chart,
          family,
          Float64Array.from(rows, ({ t }) => t),
        )
        return rows.length > 0
          ? [{ kind: 'dots', name, variant: family.variant.name, style, x, ...withBars(rows) }]
          : []
      }),
    )
    const aliasing = envelopeWords(pushed, works, '')
    const notes = [
      !simulates(experiment) && tip('Only a simulation gives Jarzynski’s estimate.', { add: SIMULATION }),
      found.some(({ point }) => point.snapshots === 1) &&
        tip('Jarzynski’s estimate is made at each snapshot, and there is only the last.', {
          set: { snapshots: 21 },
        }),
    ]
    return {
      x: timeAxis(chart, plotted),
      y: { label: 'W and ΔF, for each spin' },
      marks: [...works, ...exact, ...estimates],
      remarks: aliasing.remarks,
      notes: [...aliasing.notes, ...warningsAmong(...notes)],
    }
  },
}
