// The rates of leaving the two wells, or their lifetimes, on one chart against a sweep.
import { WELLS, type Well } from '../../engine/equilibrium/barrier'
import type { NumberName } from '../../engine/experiment/charts'
import { constantValue } from '../../engine/experiment/schedule'
import { switching as measurement } from '../../engine/measure/switching/index'
import { axisOf } from '../../engine/measure/trend/axis'
import type { Name } from '../figure'
import { FACTORS } from '../remarks'
import { joined, simulatedFindings, type Drawing, type Scene, type View } from '../scene'
import { mapped } from '../sweeps'
import { sweepView } from './sweep'

export const WELL_NAMES: Record<Well, Name> = {
  positive: { key: 'positive', label: 'Positive well', order: [1] },
  negative: { key: 'negative', label: 'Negative well', order: [-1] },
}

/** A log axis has room for numbers from e⁻⁶⁰⁰ to e⁶⁰⁰. Past that, their logarithms are drawn. */
const WIDEST_LOG = 600

function drawNumber(scene: Scene, summary: NumberName): Drawing {
  const against = axisOf(scene.chart, summary, scene.plotted)?.key
  const chart = { ...scene.chart, view: 'summary' as const, summary, against }
  return sweepView('').draw({ ...scene, chart })
}

/** `power` is 1 for the rates and −1 for the lifetimes. */
function drawWells(scene: Scene, power: number, label: string, logLabel: string): Drawing {
  const drawings = WELLS.map((well) => drawNumber(scene, `ln_rate_${well}`))
  const marks = drawings
    .flatMap(({ marks }, i) =>
      marks.map((mark) => ({ ...mark, variant: joined(mark.variant, WELL_NAMES[WELLS[i]]) })),
    )
    // The table under the chart has the bounds, which for a lifetime would point the other way.
    .filter(({ name }) => power > 0 || name.key !== 'upper-bound')
  const fits = marks.every(
    (mark) => mark.kind === 'rules' || !mark.y.some((log) => Math.abs(log) > WIDEST_LOG),
  )
  const log = scene.chart.log_y && fits
  return {
    ...drawings[0],
    y: { label: log ? label : logLabel, log },
    bars: log ? FACTORS : undefined,
    marks: marks.map((mark) => mapped(mark, (value) => (log ? Math.exp(power * value) : power * value))),
  }
}

export const switching: View = {
  ...sweepView('Switching rate', { log_x: false, log_y: true }),
  draw(scene) {
    // Without a force one rate tells all, if it does not underflow.
    const needsBoth = simulatedFindings(measurement, scene).some(({ point, found: { numbers } }) => {
      const isKnown = WELLS.some((well) => Number.isFinite(numbers[`ln_rate_${well}`].value))
      return isKnown && (constantValue(point.force) !== 0 || Number.isNaN(numbers.switching_rate.value))
    })
    return needsBoth
      ? drawWells(scene, 1, 'Rate of leaving the well', 'ln of the rate of leaving the well')
      : drawNumber(scene, 'switching_rate')
  },
}

export const lifetimes: View = {
  ...sweepView('Lifetime of each well', { log_y: true }),
  draw: (scene) => drawWells(scene, -1, 'Mean lifetime', 'ln of the mean lifetime'),
}
