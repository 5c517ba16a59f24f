// A law fitted to a quantity's course in time, beside the rate that theory expects.
import { deepestRest } from '../../equilibrium/rest'
import { firstValue } from '../../experiment/schedule'
import { IN_KEYS } from '../../experiment/words'
import { LAWS, type LawName } from '../../laws/laws'
import { QUANTITIES } from '../../model/observables'
import { printNumber } from '../../print'
import { smallRing } from '../linear-limits'
import { NOTHING, type Findings, type Measurement, type Subject } from '../measurement'
import { printWindow } from '../series'
import { warningsAmong, wordWarning } from '../warning'
import { fitSeries, hasRate, type Fit, type NoFit } from './fit'
import { gentleSwingOf, mixedSwing } from './gentle-kick'
import { DEFAULT_LAW, type Law } from './window'

export interface FoundFit extends Findings {
  law: Law
  fit: Fit | NoFit
}

const rateLabel = (law: Law = DEFAULT_LAW): string => (law === 'power-law' ? 'Exponent' : 'Rate per unit t')

function formula(law: Law, { quantity, baseline, prefactor, rate }: Fit): string {
  const signed = (value: number) => `${value < 0 ? '−' : '+'} ${printNumber(Math.abs(value), 3)}`
  const start = baseline === 0 ? printNumber(prefactor, 3) : `${printNumber(baseline)} ${signed(prefactor)}`
  const slope = printNumber(-rate, 3)
  const rest = { exponential: `exp(${slope} t)`, linear: `${signed(-rate)} t`, 'power-law': `t^(${slope})` }
  return `${QUANTITIES[quantity].symbol} = ${start} ${rest[law]}`
}

const CHOSEN_WINDOW =
  'The window was narrowed to where the curve stands clear of noise and numerical error, and follows the law best. Set its ends to override that.'

/** These rates are those of small motions in a well, which the well's own shape sets. */
const OF_WELL: LawName[] = ['critical-relaxation', 'well-decay', 'susceptibility']

function find({ point, t, series, chart }: Subject): FoundFit | undefined {
  const law = chart.fit ?? DEFAULT_LAW
  const window = { from: chart.fit_from, to: chart.fit_to }
  const fit = fitSeries(point, t, series, { law, quantity: chart.quantities[0], window })
  if (!fit) return undefined
  const found = { law, fit, warnings: warningsAmong(fit.warning) }
  if (!hasRate(fit)) return { ...found, numbers: { rate: { ...NOTHING, instead: 'none' } } }
  const { rate, error, predicted, narrowed, note } = fit
  const isOfWell = law === 'exponential' && predicted && OF_WELL.includes(predicted.law)
  const swing = predicted?.law === 'susceptibility' && gentleSwingOf(point)
  const small =
    isOfWell &&
    series.ensemble &&
    smallRing(point, deepestRest(firstValue(point.theta), firstValue(point.force)))
  return {
    ...found,
    warnings: warningsAmong(fit.warning, small, swing && mixedSwing(point, swing)),
    numbers: {
      rate: {
        value: rate,
        error,
        predictions: predicted && [
          {
            law: predicted.law,
            at: (where) =>
              predicted.law === 'susceptibility' ? (gentleSwingOf(where)?.rate ?? NaN) : predicted.rate,
          },
        ],
      },
    },
    details: { Curve: formula(law, fit), 'Window in t': printWindow(fit.window) },
    notes: [...(series.ensemble ? [note] : []), ...(narrowed ? [CHOSEN_WINDOW] : [])],
  }
}

export const fits: Measurement<FoundFit> = {
  numbers: {
    rate: {
      label: 'Fitted rate',
      title: ({ fit, quantities }) => `${rateLabel(fit)}, from ${QUANTITIES[quantities[0]].symbol}`,
    },
  },
  settings: ['quantities', 'fit', 'fit_from', 'fit_to'],
  needs: 'a method that gives the quantity',
  find,
  tables: {
    fits: {
      help: 'a law fitted to each method, beside the predicted rate',
      header:
        'method,quantity,law,from,to,rate,rate_sem,predicted_rate,prefactor,baseline,predicted_by,note'.split(
          ',',
        ),
      brief: true,
      rows({ law, fit }, { series }) {
        const { window, rate, error, predicted, prefactor, baseline }: Partial<Fit> = fit
        const numbers = [window?.from, window?.to, rate, error, predicted?.rate, prefactor, baseline]
        const note = fit.warning && wordWarning(fit.warning, IN_KEYS)
        return [[series.method, fit.quantity, law, ...numbers, predicted && LAWS[predicted.law].label, note]]
      },
    },
  },
}
