import type { Chart } from '../../engine/experiment/charts'
import { LAWS } from '../../engine/laws/laws'
import { escapeSlope, predictedEscapeSlope } from '../../engine/measure/escape/statistics'
import { simulationOf } from '../../engine/measure/series'
import { SIMULATION } from '../../engine/model/methods'
import { printMeasured, printNumber } from '../../engine/print'
import type { Line, Mark } from '../figure'
import { curveLabel, type View } from '../scene'
import { lawStyle } from '../style'
import { familiesAlong, familyDots, summaryOf, type Family } from '../sweeps'
import { needEscapes, statisticsOf } from './escape'

/** The growth as ln N bends over about this many of its slopes before the macroscopic time. */
const BEND = 2

/** The medians that fluctuations decide, with their slope in ln N beside that of the linear instability. */
function growth(chart: Chart, { plotted, x, variant }: Family): { line: Line; row: string[] } | undefined {
  const predicted = predictedEscapeSlope(plotted[0].point)
  if (predicted === undefined) return undefined
  const medians = plotted.flatMap((one) => {
    const simulation = simulationOf(one)
    const macroscopic = one.series.find(({ method }) => method === 'macroscopic')
    const limit = (macroscopic && summaryOf('escape', chart, one, macroscopic).value) || Infinity
    const { median = NaN, error } = (simulation && statisticsOf(simulation)) ?? {}
    return error && median < limit - BEND * predicted ? [{ spins: one.point.spins, median, error }] : []
  })
  if (medians.length < 2) return undefined
  const slope = escapeSlope(medians)
  const weights = medians.map(({ error }) => error ** -2)
  const sum = (values: number[]) => values.reduce((total, value, i) => total + weights[i] * value, 0)
  const offset =
    sum(medians.map(({ spins, median }) => median - predicted * Math.log(spins))) / sum(medians.map(() => 1))
  const range = `${printNumber(medians[0].spins)} to ${printNumber(medians[medians.length - 1].spins)}`
  return {
    line: {
      kind: 'line',
      name: { key: 'predicted', label: '(ln N)/2λ + constant' },
      style: lawStyle(0),
      guide: true,
      x,
      y: x.map((spins) => offset + predicted * Math.log(spins)),
    },
    row: [
      curveLabel(SIMULATION, variant),
      printMeasured(slope.value, slope.error),
      printNumber(predicted),
      range,
    ],
  }
}

export const escapeMedian: View = {
  label: 'Escape time against N',
  wholeSweep: true,
  start: { log_x: true },
  options: () => [],
  draw({ chart, plotted, experiment }) {
    const { families, notes } = familiesAlong(plotted, 'spins')
    const marks = families
      .flatMap((family) => familyDots(family, (one, series) => summaryOf('escape', chart, one, series)))
      .map(({ low, high, ...dots }): Mark =>
        dots.name.key === SIMULATION || dots.x.length < 2
          ? { ...dots, low, high }
          : { ...dots, kind: 'line' },
      )
    const laws = families.flatMap((family) => growth(chart, family) ?? [])
    const remarks = [
      laws.length > 0 &&
        `λ is a growth rate (${LAWS.instability.label}). Bars are 68% intervals of the median.`,
      families.every(({ x }) => x.length < 2) &&
        'Sweep the number of spins to see how the median grows with N.',
    ]
    return {
      x: { label: 'N' },
      y: { label: 'Median escape time t' },
      marks: [...marks, ...laws.map(({ line }) => line)],
      tables: [
        {
          caption: 'Growth with ln N',
          columns: ['Slope', 'Predicted, 1/2λ', 'Over N'],
          rows: laws.map(({ row }) => row),
        },
      ],
      notes: [...notes, ...remarks.filter((note) => typeof note === 'string')],
      missing: plotted.some(({ series }) => series.some((one) => statisticsOf(one)?.remaining))
        ? 'Fewer than half of the trajectories have escaped. Run to a later end, or lower the threshold.'
        : needEscapes(experiment),
    }
  },
}
