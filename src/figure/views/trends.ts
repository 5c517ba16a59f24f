// Laws that are fitted across the points of a sweep.
import { LAWS } from '../../engine/laws/laws'
import { escapeSlope, predictedEscapeSlope } from '../../engine/measure/escape/statistics'
import type { Measured } from '../../engine/measure/series'
import { fitTrend } from '../../engine/measure/trend/fit'
import { SIMULATION, type MethodName } from '../../engine/model/methods'
import { printMeasured, printNumber } from '../../engine/print'
import type { Dots, Mark } from '../figure'
import { curveLabel, type Drawing } from '../scene'
import { lawStyle } from '../style'
import type { Family } from '../sweeps'

/** The growth as ln N bends over about this many of its slopes before the macroscopic time. */
const BEND = 2

/** The medians that fluctuations decide, with their slope in ln N beside that of the linear instability. */
export function escapeGrowth({ plotted, x, variant }: Family, dots: Dots[]): Partial<Drawing> {
  if (x.length < 2) return { notes: ['Sweep the number of spins to see how the median grows with N.'] }
  const predicted = predictedEscapeSlope(plotted[0].point)
  const [simulated, limits] = [SIMULATION, 'macroscopic'].map((method) =>
    dots.find(({ name }) => name.key === method),
  )
  if (predicted === undefined || !simulated || plotted.some(({ point }, i) => point.spins !== x[i])) return {}
  const medians = [...simulated.y].flatMap((median, i) => {
    const error = (simulated.high?.[i] ?? median) - median
    return error && median < (limits?.y[i] || Infinity) - BEND * predicted
      ? [{ spins: x[i], median, error }]
      : []
  })
  if (medians.length < 2) return {}
  const slope = escapeSlope(medians)
  const sum = (values: number[]) =>
    values.reduce((total, value, i) => total + value / medians[i].error ** 2, 0)
  const offset =
    sum(medians.map(({ spins, median }) => median - predicted * Math.log(spins))) / sum(medians.map(() => 1))
  const range = `${printNumber(medians[0].spins)} to ${printNumber(medians[medians.length - 1].spins)}`
  const row = [
    curveLabel(SIMULATION, variant),
    printMeasured(slope.value, slope.error),
    printNumber(predicted),
    range,
  ]
  const name = { key: 'predicted', label: '(ln N)/2λ + constant' }
  return {
    marks: [
      {
        kind: 'line',
        name,
        style: lawStyle(0),
        guide: true,
        x,
        y: x.map((spins) => offset + predicted * Math.log(spins)),
      },
    ],
    tables: [{ caption: 'Growth with ln N', columns: ['Slope', 'Predicted, 1/2λ', 'Over N'], rows: [row] }],
    notes: [`λ is a growth rate (${LAWS.instability.label}). Bars are 68% intervals of the median.`],
  }
}

function exponentOf({ x, y, high }: Pick<Dots, 'x' | 'y' | 'high'>): Measured {
  const measured = Array.from(y, (value, i) => ({ value, error: high && high[i] - value }))
  return fitTrend([...x], measured, { law: 'power-law' }).slope
}

/** It gives each method's dots their exponent, for an export to state. */
export function delayExponent({ plotted, variant }: Family, all: Dots[], [law]: Mark[]): Partial<Drawing> {
  const rows = all.map((dots) => {
    const { value, error } = exponentOf(dots)
    const predicted = dots.name.key === SIMULATION && law?.kind === 'line' ? exponentOf(law).value : NaN
    const against = Number.isFinite(predicted) ? `, against ${printNumber(predicted, 3)} predicted` : ''
    if (Number.isFinite(value)) dots.finding = `exponent ${printMeasured(value, error)}${against}`
    return [
      curveLabel(dots.name.key as MethodName, variant),
      printMeasured(value, error),
      printNumber(predicted, 3),
    ]
  })
  const defined = `The delay is the time from θ = 1 until |C₁| reaches ${printNumber(plotted[0].point.escapeThreshold ?? NaN)}.`
  const explained = `${LAWS['cooling-delay'].label} has the exponent −1/2, but for a slow change in L, the logarithm of the threshold over the noise.`
  return {
    tables: [{ caption: 'Power law', columns: ['Exponent', 'Predicted'], rows }],
    remarks: law ? [defined, explained] : [defined],
  }
}
