import { predictsSpread, type Chart } from '../../engine/experiment/charts'
import { inWords } from '../../engine/experiment/field'
import { hasRate } from '../../engine/measure/fits/fit'
import { fluctuationCaveat } from '../../engine/measure/fluctuations/spreads'
import {
  errorColumn,
  isFluctuation,
  isObservable,
  OBSERVABLE_NAMES,
  QUANTITIES,
  type QuantityName,
} from '../../engine/model/observables'
import { envelopeName, envelopeWords, isSparse, unaliased } from '../aliasing'
import { exactLevels, exactNotes } from '../exact-ring'
import type { Line, Mark } from '../figure'
import { fitOf, printRate, printWindow, rateLabel, timeFits } from '../fits'
import { timeOverlays } from '../overlays'
import { bandOf, curveOf, onTimeAxis, timeAxis, withoutGaps } from '../quantities'
import { methodLook, variantsOf, type Plotted, type Scene, type Variant, type View } from '../scene'
import { scheduleLines } from '../schedules'
import { trajectoryLines } from '../trajectories'
import { cutWhereInvalid, validityRemarks } from '../validity'

const WITH_SPREAD: QuantityName[] = OBSERVABLE_NAMES.filter((name) => errorColumn(name, 'sd'))

const quantitiesOf = (chart: Chart): QuantityName[] => [...new Set(chart.quantities)]
const symbolsOf = (chart: Chart): string =>
  quantitiesOf(chart)
    .map((name) => QUANTITIES[name].symbol)
    .join(', ')

function spreadNotes({ chart: { bands, quantities }, experiment }: Scene): string[] {
  if (
    bands === 'sem' &&
    predictsSpread(experiment.methods) &&
    quantities.some((name) => ['x', 'v', 'c1'].includes(name))
  ) {
    return ['To see the predicted spread, set the error band to the spread of trajectories (bands = "sd").']
  }
  if (bands !== 'sd' || quantities.every((name) => WITH_SPREAD.includes(name))) return []
  const symbols = inWords(WITH_SPREAD.map((name) => QUANTITIES[name].symbol))
  return [`The spread of single trajectories is recorded for ${symbols} only.`]
}

/** A fitted curve with its rate, for an export, which lacks the window's table. */
function withRate(curve: Line, chart: Chart, families: (Plotted & { variant: Variant })[]): Line {
  const family = families.find(({ variant }) => variant.name === curve.variant) ?? families[0]
  const series = family.series.find(({ method }) => curve.name.key === `${method} fit`)
  const fit = chart.fit && series && fitOf(chart, chart.fit, family, series)
  if (!chart.fit || !series || !hasRate(fit)) return curve
  const rate = `${rateLabel(chart.fit).toLowerCase()} = ${printRate(fit, series)}`.replace('= ≈', '≈')
  return { ...curve, finding: `${rate}, over t = ${printWindow(fit)}${fit.warning ? ' (doubtful)' : ''}` }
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
      family.series.flatMap((series): Mark[] => {
        const y = curveOf(series, family.part)
        if (!y) return []
        const [x, error] = [onTimeAxis(chart, family, family.t), bandOf(series, family.part, chart.bands)]
        const instead = unaliased(chart, family, series.columns, family.part)
        const line: Line = {
          kind: 'line',
          ...methodLook(series.method, family.variant),
          x,
          y,
          error,
          ...instead,
        }
        return cutWhereInvalid(withoutGaps(line, family, family.part), chart, family, series)
      }),
    )
    const exact = families.flatMap((family) =>
      isFluctuation(family.part) ? exactLevels(chart, family, family.part) : [],
    )
    const caveats = families.flatMap(({ point, series, part }) =>
      series.flatMap((one) => (isFluctuation(part) && fluctuationCaveat(point, one, part)) || []),
    )
    const singles = trajectoryLines(
      chart,
      families.filter(({ part }) => isObservable(part)),
      (family, curve) => ({
        x: onTimeAxis(chart, family, family.t),
        y: curve(family.part),
        ...(isSparse(family) &&
          unaliased(chart, family, { x: curve('x'), v: curve('v'), c1: curve('c1') }, family.part)),
      }),
    )
    const envelopes = [...new Set(quantities.flatMap((quantity) => envelopeName(quantity, plotted) ?? []))]
    const aliasing = envelopeWords(
      plotted,
      [...singles.lines, ...means.filter((mark) => mark.kind === 'line')],
      envelopes.join(' or '),
    )
    const schedules = scheduleLines(scene)
    const overlays = timeOverlays(scene)
    const fitted = families.filter(({ part }) => part === quantities[0])
    const fits = timeFits(chart, fitted)
    const laws = fits.marks.map((mark) => (mark.kind === 'line' ? withRate(mark, chart, fitted) : mark))
    const lacking =
      means.length === 0 && plotted.some(({ series }) => series.some(({ state }) => state === 'complete'))
    return {
      x: timeAxis(chart),
      y: { label: symbolsOf(chart) },
      right: schedules.right,
      marks: [...singles.lines, ...means, ...laws, ...exact, ...overlays.marks, ...schedules.marks],
      tables: fits.tables,
      notes: [
        ...aliasing.notes,
        ...fits.notes,
        ...overlays.notes,
        ...singles.notes,
        ...spreadNotes(scene),
        ...exactNotes(exact),
      ],
      remarks: [
        ...aliasing.remarks,
        ...fits.remarks,
        ...singles.remarks,
        ...caveats,
        ...validityRemarks(chart, plotted),
      ],
      missing:
        caveats[0] ??
        (lacking
          ? `No method that has run gives ${symbolsOf(chart)}. Choose another quantity or method.`
          : undefined),
    }
  },
}
