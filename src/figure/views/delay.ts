import { coolingOf, predictedDelay } from '../../engine/laws/cooling'
import { LAWS } from '../../engine/laws/laws'
import type { Measured } from '../../engine/measure/series'
import { leastSquares } from '../../engine/measure/statistics/least-squares'
import { simulates, SIMULATION } from '../../engine/model/methods'
import { printMeasured, printNumber } from '../../engine/print'
import type { Dots, Line, Mark } from '../figure'
import type { View } from '../scene'
import { lawStyle } from '../style'
import { familiesBy, familyDots, summaryOf } from '../sweeps'
import { needEscapes } from './escape'

/** The slope on log axes, with an error if each dot has one. */
function exponentOf({ x, y, high }: Pick<Dots, 'x' | 'y' | 'high'>): Measured {
  const weights = high && y.map((delay, i) => (delay / (high[i] - delay)) ** 2)
  const weighted = weights?.some(Number.isFinite)
  const { slope, leverage } = leastSquares(x.map(Math.log), y.map(Math.log), weighted ? weights : undefined)
  return { value: slope, error: weighted ? 1 / Math.sqrt(leverage) : undefined }
}

export const delay: View = {
  label: 'Delay of ordering',
  wholeSweep: true,
  start: { log_x: true, log_y: true },
  options: () => [],
  draw({ chart, plotted, experiment }) {
    const { families, notes } = familiesBy(plotted, ({ point }) => coolingOf(point)?.rate ?? NaN, [
      'stretch',
      'theta',
    ])
    const [marks, rows]: [Mark[], string[][]] = [[], []]
    for (const family of families) {
      const { x, variant } = family
      const y = Float64Array.from(family.plotted, ({ point }) => predictedDelay(point) ?? NaN)
      const measured = familyDots(family, (one, series) => {
        const { value, error } = summaryOf('escape', chart, one, series)
        const late = value - (coolingOf(one.point)?.time ?? NaN)
        return late > 0 ? { value: late, error } : { value: NaN }
      })
      const name = { key: 'predicted', label: 'Predicted, √(L/(δ · rate))' }
      const law: Line = { kind: 'line', name, variant: variant.name, style: lawStyle(1), x, y }
      if (y.some(Number.isFinite) && simulates(experiment)) marks.push(law)
      for (const dots of measured) {
        const { value, error } = exponentOf(dots)
        const exponent = printMeasured(value, error)
        const predicted = dots.name.key === SIMULATION ? exponentOf(law).value : NaN
        const against = Number.isFinite(predicted) ? `, against ${printNumber(predicted, 3)} predicted` : ''
        marks.push(Number.isFinite(value) ? { ...dots, finding: `exponent ${exponent}${against}` } : dots)
        rows.push([
          [dots.name.label, variant.name?.label].filter(Boolean).join(', '),
          exponent,
          printNumber(predicted, 3),
        ])
      }
    }
    const { threshold } = experiment.escape
    const explained = `${LAWS['cooling-delay'].label} has the exponent −1/2, but for a slow change in L, the logarithm of the threshold over the noise.`
    const defined = `The delay is the time from θ = 1 until |C₁| reaches ${printNumber(threshold ?? NaN)}.`
    const unordered =
      threshold !== undefined &&
      plotted.some(({ series }) => series.some(({ state }) => state === 'complete'))
    return {
      x: { label: 'Rate of cooling' },
      y: { label: 'Median delay of ordering' },
      marks,
      tables: [{ caption: 'Power law', columns: ['Exponent', 'Predicted'], rows }],
      notes,
      remarks: [defined, ...(marks.some(({ name }) => name.key === 'predicted') ? [explained] : [])],
      missing:
        families.length === 0
          ? 'This needs a schedule that ramps θ down through 1. Sweep Stretch (time.stretch) to change its rate.'
          : unordered
            ? 'Nothing passed the escape threshold after θ = 1. Change the threshold, or cool further.'
            : needEscapes(experiment),
    }
  },
}
