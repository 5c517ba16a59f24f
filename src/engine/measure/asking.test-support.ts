import { newChart } from '../experiment/charts'
import { sampleTimes } from '../experiment/samples'
import { IN_KEYS } from '../experiment/words'
import { findingsOf, predictedAt } from './measurement'
import { questionFor } from './questions'
import { wordWarning } from './warning'

/** One number of a series, as every output gets it, with its prediction and its warnings in words. */
export function ask(number, point, series, settings = {}, { t = sampleTimes(point), others = [] } = {}) {
  const { measurement, chart } = questionFor(number, newChart(settings))
  const found = findingsOf(measurement, { point, t, series: [...others, series] }, series, chart)
  const reading = found?.numbers[number]
  const warnings = found?.warnings.map((warning) => wordWarning(warning, IN_KEYS))
  return { value: NaN, ...reading, predicted: predictedAt(point, reading), warnings, found }
}

/** The same for a quantity and a window. */
export function summarise(number, point, t, series, { quantity = 'x', window = {}, reference } = {}) {
  const settings = {
    quantities: [quantity],
    fit_from: window.from,
    fit_to: window.to,
    reference: reference?.method,
  }
  const { value, error } = ask(number, point, series, settings, { t, others: reference ? [reference] : [] })
  return { value, error }
}
