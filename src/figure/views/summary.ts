import { DEFAULT_LAW } from '../../engine/analysis/defaults'
import type { Chart } from '../../engine/experiment/charts'
import { OBSERVABLES } from '../../engine/model/observables'
import { legendName } from '../../engine/model/parameters'
import type { Line } from '../figure'
import { fitOf, rateLabel } from '../fits'
import { RUN_FIRST, type Scene, type View } from '../scene'
import { lawStyle } from '../style'
import { busiestParameter, connected, familiesAlong, familyDots, summaryOf, type Family } from '../sweeps'
import { NO_THRESHOLD } from './escape'

const OPTIONS: Record<Chart['summary'], (keyof Chart)[]> = {
  final: ['quantities'],
  mean: ['quantities', 'fit_from'],
  rate: ['quantities', 'fit', 'fit_from'],
  escape: [],
  distance: ['quantities', 'reference'],
}

function label({ summary, quantities, fit = DEFAULT_LAW }: Chart): string {
  const { symbol } = OBSERVABLES[quantities[0]]
  return {
    final: `Final ${symbol}`,
    mean: `Time average of ${symbol}`,
    rate: `${rateLabel(fit)}, from ${symbol}`,
    escape: 'Escape time t',
    distance: `Largest distance in ${symbol}`,
  }[summary]
}

function predictedRates(chart: Chart, { plotted, x }: Family): Line[] {
  const y = Float64Array.from(plotted, (one) => {
    const fits = one.series.map((series) => fitOf(chart, chart.fit ?? DEFAULT_LAW, one, series))
    return fits.find((fit) => fit?.predicted)?.predicted?.rate ?? NaN
  })
  const name = { key: 'predicted', label: 'Predicted' }
  return y.some(Number.isFinite) ? [{ kind: 'line', name, style: lawStyle(0), guide: true, x, y }] : []
}

function advice({ chart, experiment }: Scene, swept: boolean): string {
  if (!swept) return 'A summary has one dot for each sweep point. Add a sweep or cases, and run.'
  if (chart.summary === 'escape' && experiment.escape.threshold === undefined) return NO_THRESHOLD
  const alone = chart.summary === 'distance' && experiment.methods.length < 2
  return alone ? 'A distance takes two methods. Add another, and run.' : RUN_FIRST
}

export const summary: View = {
  label: 'Sweep summary',
  wholeSweep: true,
  options: (chart) => ['summary', 'against', ...OPTIONS[chart.summary]],
  draw(scene) {
    const { chart, plotted } = scene
    const against = chart.against ?? busiestParameter(plotted)
    const { families, notes } = against ? familiesAlong(plotted, against) : { families: [], notes: [] }
    const marks = families.flatMap((family) => [
      ...familyDots(family, (one, series) => summaryOf(chart.summary, chart, one, series)).flatMap(connected),
      ...(chart.summary === 'rate' ? predictedRates(chart, family) : []),
    ])
    return {
      x: { label: against ? legendName(against) : '' },
      y: { label: label(chart) },
      marks,
      notes,
      missing: advice(scene, families.length > 0),
    }
  },
}
