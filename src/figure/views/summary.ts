import { predictsSpread, type Chart } from '../../engine/experiment/charts'
import { hasRate } from '../../engine/measure/fits/fit'
import { DEFAULT_LAW } from '../../engine/measure/fits/window'
import { lastCycle } from '../../engine/measure/hysteresis/index'
import { summaryCaveat } from '../../engine/measure/means/summary'
import { simulates } from '../../engine/model/methods'
import { isFluctuation, QUANTITIES, type FluctuationName } from '../../engine/model/observables'
import { legendName, type SweepKey } from '../../engine/model/parameters'
import { printNumber } from '../../engine/print'
import { exactCurves, exactNotes } from '../exact-ring'
import type { Line } from '../figure'
import { fitOf, LAW_LABELS, printRate, printWindow, rateLabel } from '../fits'
import { curveLabel, joined, RUN_FIRST, type Drawing, type Plotted, type Scene, type View } from '../scene'
import { lawStyle } from '../style'
import { busiestParameter, connected, familiesAlong, familyDots, summaryOf, type Family } from '../sweeps'
import { NO_THRESHOLD } from './escape'
import { loopWarnings } from './loop'

const OPTIONS: Record<Chart['summary'], (keyof Chart)[]> = {
  final: ['quantities'],
  mean: ['quantities', 'fit_from'],
  rate: ['quantities', 'fit', 'fit_from'],
  escape: [],
  distance: ['quantities', 'reference'],
  area: [],
}

function label({ summary, quantities, fit = DEFAULT_LAW }: Chart): string {
  const { symbol } = QUANTITIES[quantities[0]]
  return {
    final: `Final ${symbol}`,
    mean: quantities[0] === 'binder' ? 'Binder’s cumulant U' : `Time average of ${symbol}`,
    rate: `${rateLabel(fit)}, from ${symbol}`,
    escape: 'Escape time t',
    distance: `Largest distance in ${symbol}`,
    area: 'Area of the last loop',
  }[summary]
}

const fitsAt = (chart: Chart, one: Plotted) =>
  one.series.map((series) => ({ series, fit: fitOf(chart, chart.fit ?? DEFAULT_LAW, one, series) }))

function predictedRates(chart: Chart, { plotted, x }: Family): Line[] {
  const y = Float64Array.from(plotted, (one) => {
    // The laws are for N → ∞, so a theory's curve says best which of them holds.
    const fits = fitsAt(chart, one).sort((a, b) => Number(!!a.series.ensemble) - Number(!!b.series.ensemble))
    return fits.map(({ fit }) => fit).find(hasRate)?.predicted?.rate ?? NaN
  })
  const name = { key: 'predicted', label: 'Predicted' }
  return y.some(Number.isFinite) ? [{ kind: 'line', name, style: lawStyle(0), guide: true, x, y }] : []
}

const NO_RATES = 'None of these curves has a rate to give. Fit another quantity or law, or set the window.'

/** The most points whose fits are listed. */
const MOST_ROWS = 60

/** The window of each fit, and why a dot is missing or doubtful. */
function fitDetails(
  chart: Chart,
  families: Family[],
  against: SweepKey,
): Pick<Drawing, 'tables' | 'notes' | 'remarks'> {
  const fits = families.flatMap(({ plotted, x, variant }) =>
    plotted.flatMap((one, i) =>
      fitsAt(chart, one).flatMap(({ series, fit }) => {
        const label = `${curveLabel(series.method, variant)}, ${legendName(against)} = ${printNumber(x[i], 7)}`
        return fit && !chart.hidden?.includes(series.method) ? [{ label, series, fit }] : []
      }),
    ),
  )
  const absent = fits.filter(({ fit }) => !hasRate(fit))
  const doubtful = fits.filter(({ fit }) => hasRate(fit) && fit.warning)
  const rows = [...new Set([...absent, ...doubtful, ...fits])]
    .slice(0, MOST_ROWS)
    .map(({ label, series, fit }) =>
      hasRate(fit)
        ? [label, printRate(fit, series), printWindow(fit), fit.warning ?? '']
        : [label, 'none', '', fit.reason],
    )
  const remarks = [
    absent.length > 0 && `No rate can be given for ${absent.length} of the ${fits.length} curves.`,
    doubtful.length > 0 && `The rate is doubtful for ${doubtful.length} of the ${fits.length} curves.`,
  ].filter((remark) => typeof remark === 'string')
  const law = chart.fit ?? DEFAULT_LAW
  return {
    tables: [{ caption: `${LAW_LABELS[law]} fit`, columns: [rateLabel(law), 'Window in t', 'Remark'], rows }],
    notes: fits.length > MOST_ROWS ? ['Export the table of fits to see them all.'] : [],
    remarks,
  }
}

/** The fluctuation whose own value the chart shows, if it does. */
function fluctuationOf({ summary, quantities: [quantity] }: Chart): FluctuationName | undefined {
  return (summary === 'final' || summary === 'mean') && isFluctuation(quantity) ? quantity : undefined
}

/** Each caveat once, with the points that it concerns. */
function fluctuationRemarks(chart: Chart, name: FluctuationName, families: Family[]): string[] {
  const plotted = families.flatMap((family) => family.plotted)
  const concerned = new Map<string, Plotted[]>()
  for (const one of plotted) {
    for (const series of one.series.filter(({ method }) => !chart.hidden?.includes(method))) {
      const caveat = summaryCaveat(one.point, series, name, summaryOf(chart.summary, chart, one, series))
      if (caveat) concerned.set(caveat, [...(concerned.get(caveat) ?? []), one])
    }
  }
  return [...concerned].map(([caveat, points]) => {
    if (points.length === plotted.length) return caveat
    const labels = points.map(({ origin, setting }) => joined(origin, setting)?.label)
    return `At ${points.length > 3 ? `${points.length} of the ${plotted.length} points` : labels.join('; ')}: ${caveat}`
  })
}

const NO_CYCLE = 'A loop takes a force that returns to an earlier value: a cycle in its schedule, or a drive.'

function advice({ chart, experiment, plotted }: Scene, swept: boolean): string {
  if (!swept) return 'A summary has one dot for each sweep point. Add a sweep or cases, and run.'
  if (chart.summary === 'escape' && experiment.escape.threshold === undefined) return NO_THRESHOLD
  if (chart.summary === 'area' && !plotted.some(({ point }) => lastCycle(point))) return NO_CYCLE
  const spreadless = fluctuationOf(chart) && !simulates(experiment) && !predictsSpread(experiment.methods)
  if (spreadless) return 'This needs the simulation or linear noise. Add one to the methods, and run.'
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
    const name = fluctuationOf(chart)
    const exact = against && name ? families.flatMap((family) => exactCurves(family, against, name)) : []
    const caveats = name ? fluctuationRemarks(chart, name, families) : []
    const details = against && chart.summary === 'rate' ? fitDetails(chart, families, against) : {}
    return {
      x: { label: against ? legendName(against) : '' },
      y: { label: label(chart) },
      marks: [...exact, ...marks],
      tables: details.tables,
      remarks: chart.summary === 'area' ? loopWarnings(plotted) : (details.remarks ?? caveats),
      notes: [...(details.notes ?? []), ...notes, ...exactNotes(exact)],
      missing: details.tables?.[0].rows.length
        ? NO_RATES
        : (caveats[0] ?? advice(scene, families.length > 0)),
    }
  },
}
