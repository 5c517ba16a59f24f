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
  positive: { key: 'positive', label: 'positive well', order: [1] },
  negative: { key: 'negative', label: 'negative well', order: [-1] },
}

/** A log axis has room for numbers up to e⁶⁰⁰, and a linear one for ratios up to e⁴. Past that, logarithms are drawn. */
const [WIDEST_LOG, WIDEST_LINEAR] = [600, 4]

function drawNumber(scene: Scene, summary: NumberName): Drawing {
  const against = axisOf(scene.chart, summary, scene.plotted)?.key
  const chart = { ...scene.chart, view: 'summary' as const, summary, against }
  return sweepView('').draw({ ...scene, chart })
}

/** `power` is 1 for the rates and −1 for the lifetimes. */
function drawWells(scene: Scene, power: number, label: string): Drawing {
  const drawings = WELLS.map((well) => drawNumber(scene, `ln_rate_${well}`))
  const marks = drawings.flatMap(({ marks }, i) =>
    marks.map((mark) => ({ ...mark, variant: joined(mark.variant, WELL_NAMES[WELLS[i]]) })),
  )
  const sizes = Float64Array.from(
    marks.flatMap((mark) => (mark.kind === 'rules' ? [] : [...mark.y])),
    Math.abs,
  )
    .filter(Number.isFinite)
    .sort()
  const [least, most] = [sizes[0], sizes.at(-1) ?? 0]
  const { log_y } = scene.chart
  const isPower = most < WIDEST_LOG && (log_y || most - least < WIDEST_LINEAR)
  // Over decades of N, the logarithm itself needs a log axis.
  const [y, to] = isPower
    ? [{ label, log: log_y }, (log: number) => Math.exp(power * log)]
    : [{ label: 'ln of the mean lifetime', log: log_y && most > 100 * least }, (log: number) => -log]
  return {
    ...drawings[0],
    bars: isPower ? FACTORS : undefined,
    y,
    // The table has the bounds on a rate, whose symbol would point the wrong way for a lifetime.
    marks: marks
      .filter(({ name }) => to(1) > to(0) || name.key !== 'upper-bound')
      .map((mark) => mapped(mark, to)),
  }
}

export const switching: View = {
  ...sweepView('Switching rate', { log_x: false, log_y: true }),
  draw(scene) {
    const points = simulatedFindings(measurement, scene).map(({ point, found: { numbers } }) => ({
      isForced: constantValue(point.force) !== 0,
      hasOverall: Number.isFinite(numbers.switching_rate.value),
      hasOwn: WELLS.some((well) => Number.isFinite(numbers[`ln_rate_${well}`].value)),
    }))
    // Without a force one rate tells all, if it does not underflow. An earlier version recorded no other.
    return points.some(({ isForced, hasOverall, hasOwn }) => hasOwn && (isForced || !hasOverall)) &&
      points.every(({ hasOverall, hasOwn }) => hasOwn || !hasOverall)
      ? drawWells(scene, 1, 'Rate of leaving the well')
      : drawNumber(scene, 'switching_rate')
  },
}

export const lifetimes: View = {
  ...sweepView('Lifetime of each well', { log_y: true }),
  draw: (scene) => drawWells(scene, -1, 'Mean lifetime'),
}
