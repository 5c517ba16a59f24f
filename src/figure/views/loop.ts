import { forceBranches } from '../../engine/equilibrium/branches'
import type { Chart } from '../../engine/experiment/charts'
import { forceVaries } from '../../engine/experiment/force'
import { constantValue } from '../../engine/experiment/schedule'
import { lastCycle } from '../../engine/measure/hysteresis/cycle'
import { hysteresis } from '../../engine/measure/hysteresis/index'
import { findingsOf } from '../../engine/measure/measurement'
import { firstReaching } from '../../engine/measure/series'
import { printMeasured } from '../../engine/print'
import { remembered } from '../../engine/remembered'
import type { Series } from '../../engine/result'
import { envelopeName, envelopeWords, missesDrive, unaliased } from '../aliasing'
import type { Line } from '../figure'
import { bandOf, withForce } from '../quantities'
import { doubt } from '../readings'
import { eachPoint, methodLook, type Plotted, type Variant, type View } from '../scene'
import { lawStyle } from '../style'

/** The samples to draw. Unless the chart says otherwise, a drive's many turns are cut to the last. */
function shownSamples({ fit_from, fit_to = Infinity }: Chart, one: Plotted): [start: number, end: number] {
  const cut = one.point.drive_amplitude !== 0 && !missesDrive(one) && fit_to === Infinity
  const from = fit_from ?? ((cut && lastCycle(one.point)?.from) || 0)
  return [Math.max(0, firstReaching(one.t, from) - 1), firstReaching(one.t, fit_to) + 1]
}

function pathOf(
  chart: Chart,
  one: Plotted,
  series: Series,
): Pick<Line, 'x' | 'y' | 'error' | 'radius' | 'unjoined'> | undefined {
  const curves = withForce(one, series.columns)
  if (!curves.x || !curves.force) return undefined
  const { y = curves.x, radius, unjoined } = unaliased(chart, one, curves, 'x') ?? {}
  const [force, range] = [curves.force, shownSamples(chart, one)]
  const error = series.ensemble && !radius ? bandOf(series, 'x', chart.bands) : undefined
  return remembered(series, 'path', [y, error, ...range], () => ({
    x: force.subarray(...range),
    y: y.subarray(...range),
    error: error?.subarray(...range),
    radius: radius?.subarray(...range),
    unjoined,
  }))
}

/** The rest positions at each constant θ, over the forces that the paths reach. */
function branches(plotted: (Plotted & { variant: Variant })[], paths: Line[]): Line[] {
  const [lowest, highest] = [Math.min, Math.max].map((pick) =>
    pick(...paths.map(({ x }) => x.reduce((a, b) => pick(a, b), x[0]))),
  )
  const byTheta = new Map(plotted.map((one) => [constantValue(one.point.theta), one.variant.name]))
  return [...(lowest < highest ? byTheta : [])].flatMap(([theta, variant]) =>
    (theta === undefined ? [] : forceBranches(theta, lowest, highest)).map(({ stable, force, x }): Line => ({
      kind: 'line',
      name: stable ? { key: 'stable', label: 'Stable rest' } : { key: 'unstable', label: 'Unstable rest' },
      variant: byTheta.size > 1 ? variant : undefined,
      style: lawStyle(stable ? 1 : 0),
      guide: true,
      x: Float64Array.from(force),
      y: Float64Array.from(x),
    })),
  )
}

export const loop: View = {
  label: 'Hysteresis loop',
  name: () => 'x against f',
  options: () => ['fit_from', 'bands'],
  draw({ chart, plotted }) {
    const pushed = eachPoint(plotted).filter(({ point }) => forceVaries(point))
    const paths = pushed.flatMap((family) =>
      family.series.flatMap((series): Line[] => {
        const path = pathOf(chart, family, series)
        if (!path) return []
        const line: Line = {
          kind: 'line',
          ...methodLook(series.method, family.variant),
          ...path,
          winding: true,
          directed: true,
        }
        const { value = NaN, error, warnings = [] } = findingsOf(hysteresis, family, series, chart) ?? {}
        // A caption has room for the areas of one point only.
        if (pushed.length > 1 || Number.isNaN(value)) return [line]
        return [
          { ...line, finding: `the last loop has the area ${printMeasured(value, error)}${doubt(warnings)}` },
        ]
      }),
    )
    const aliasing = envelopeWords(pushed, paths, `${envelopeName('x', pushed)}`)
    const notes = [
      pushed.some(({ point }) => !lastCycle(point)) &&
        'No area is given, since the force has no last cycle: a schedule that returns to an earlier value, or a whole period of a drive alone.',
      pushed.some(({ point }) => constantValue(point.theta) === undefined) &&
        'The rest positions are not drawn where θ changes.',
      chart.fit_from === undefined &&
        pushed.some((one) => shownSamples(chart, one)[0] > 0) &&
        'Only the last period of the drive is drawn. Set the window to see others.',
    ]
    return {
      x: { label: 'f' },
      y: { label: 'x' },
      marks: [...paths, ...branches(pushed, paths)],
      notes: [...aliasing.notes, ...notes.filter((note) => typeof note === 'string')],
      remarks: aliasing.remarks,
    }
  },
}
