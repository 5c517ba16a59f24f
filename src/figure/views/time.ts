import { predictsSpread, type Chart } from '../../engine/experiment/charts'
import { inWords } from '../../engine/experiment/field'
import { fluctuationCaveat } from '../../engine/measure/fluctuations/spreads'
import { roughErrors } from '../../engine/measure/measurement'
import { tip, warningsAmong, type Warning } from '../../engine/measure/warning'
import {
  errorColumn,
  isFluctuation,
  isObservable,
  OBSERVABLE_NAMES,
  observe,
  QUANTITIES,
  type QuantityName,
} from '../../engine/model/observables'
import { remembered } from '../../engine/remembered'
import { envelopeName, envelopeWords, unaliased } from '../aliasing'
import { warningsOver } from '../chart-readings'
import type { Line } from '../figure'
import { fitMarks } from '../fits'
import { exactLevels, exactNotes } from '../laws'
import { timeOverlays } from '../overlays'
import { curveOf, onTimeAxis, timeAxis } from '../quantities'
import { variantsOf, type Scene, type View } from '../scene'
import { scheduleLines } from '../schedules'
import { timeLine, validityRemarks } from '../time-lines'
import { trajectoryLines } from '../trajectories'

const WITH_SPREAD: QuantityName[] = OBSERVABLE_NAMES.filter(
  (name) => name === 'walls' || errorColumn(name, 'sd'),
)

const quantitiesOf = (chart: Chart): QuantityName[] => [...new Set(chart.quantities)]
const symbolsOf = (chart: Chart): string =>
  quantitiesOf(chart)
    .map((name) => QUANTITIES[name].symbol)
    .join(', ')

function spreadNotes({ chart: { bands, quantities }, experiment }: Scene): (string | Warning)[] {
  if (
    bands === 'sem' &&
    predictsSpread(experiment.methods) &&
    quantities.some((name) => ['x', 'v', 'c1', 'walls'].includes(name))
  ) {
    return [
      tip('The predicted spread is not drawn.', {
        chart: { bands: 'sd' },
        advice: 'Let the error bars show the spread.',
      }),
    ]
  }
  if (bands !== 'sd' || quantities.every((name) => WITH_SPREAD.includes(name))) return []
  const symbols = inWords(WITH_SPREAD.map((name) => QUANTITIES[name].symbol))
  return [`The spread of single trajectories is recorded for ${symbols} only.`]
}

export const time: View = {
  label: 'Time series',
  manyQuantities: true,
  options: (chart) => [
    'quantities',
    'time_axis',
    'bands',
    ...(chart.quantities.some(isObservable) ? (['single_trajectories', 'overlays'] as const) : []),
    'fit',
    ...(chart.fit ? (['fit_from'] as const) : []),
  ],
  name: (chart) => `${symbolsOf(chart)} against ${timeAxis(chart).label}`,
  draw(scene) {
    const { chart, plotted } = scene
    const quantities = quantitiesOf(chart)
    const nameOf = (key: QuantityName) =>
      quantities.length > 1 ? { key, label: QUANTITIES[key].symbol } : undefined
    const families = variantsOf(plotted, () => quantities, nameOf)
    const means = families.flatMap((family) =>
      family.series.flatMap((series): Line[] => {
        const y = curveOf(series, family.part)
        if (!y) return []
        const instead = unaliased(chart, family, series.columns, family.part)
        return [timeLine(chart, family, series, family.part, { y, ...instead })]
      }),
    )
    const exact = families.flatMap((family) =>
      isFluctuation(family.part) ? exactLevels(chart, family, family.part) : [],
    )
    const warnings = warningsOver(
      plotted,
      ({ point }, series) =>
        series.ensemble &&
        warningsAmong(
          chart.bands === 'sem' && !chart.hidden?.includes(series.method) && roughErrors(series),
          ...quantities.filter(isFluctuation).map((name) => fluctuationCaveat(point, series, name)),
        ),
    )
    const singles = trajectoryLines(
      chart,
      families.filter(({ part }) => isObservable(part)),
      (family, curves) => ({
        x: onTimeAxis(chart, family, family.t),
        y: remembered(curves, family.part, [], () => observe(family.part, curves) ?? family.t.map(() => NaN)),
        ...unaliased(chart, family, curves, family.part),
      }),
    )
    const envelopes = [...new Set(quantities.flatMap((quantity) => envelopeName(quantity, plotted) ?? []))]
    const aliasing = envelopeWords(plotted, [...singles.lines, ...means], envelopes.join(' or '))
    const schedules = scheduleLines(scene)
    const overlays = timeOverlays(scene)
    const laws = fitMarks(
      chart,
      families.filter(({ part }) => part === quantities[0]),
    )
    return {
      x: timeAxis(chart, plotted),
      y: { label: symbolsOf(chart).replace(/^[a-z](?=[a-z]{2})/, (first) => first.toUpperCase()) },
      right: schedules.right,
      marks: [...singles.lines, ...means, ...laws, ...exact, ...overlays.marks, ...schedules.marks],
      warnings,
      notes: [
        ...aliasing.notes,
        ...overlays.notes,
        ...singles.notes,
        ...spreadNotes(scene),
        ...exactNotes(exact),
      ],
      remarks: [...aliasing.remarks, ...singles.remarks, ...validityRemarks(chart, plotted)],
    }
  },
}
