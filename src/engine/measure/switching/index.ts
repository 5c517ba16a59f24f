// The rate of switches between the wells, and of leaving each, by counting or by the reactive flux.
import { sumOfRows } from '../../ensemble/totals'
import { lesserHeight, WELLS, type Barrier, type Well } from '../../equilibrium/barrier'
import { logParity } from '../../equilibrium/ring'
import type { ViewName } from '../../experiment/charts'
import type { Point } from '../../experiment/point'
import { countsSwitches, steadyBarrier, usesFlux } from '../../experiment/thresholds'
import { listValues } from '../../format'
import type { Series } from '../../result'
import {
  predictedAt,
  rowsOf,
  type Cell,
  type Findings,
  type Measurement,
  type Reading,
  type Subject,
} from '../measurement'
import { warningsAmong, type Warning } from '../warning'
import { countedRates } from './count'
import { fluxRates } from './flux'
import { MOST_POINTS_BY_WELL, SWITCH_ROW } from './gatherer'
import { overallRate, predictedLogRates, type Rates } from './rates'
import { residenceOf } from './residence'

export interface Switching extends Findings, Omit<Rates, 'rate' | 'logRates'> {
  numbers: Record<'switching_rate' | `ln_rate_${Well}`, Reading>
}

function beyondKramers(barrier: Barrier, spins: number): Warning | undefined {
  if (lesserHeight(barrier, spins) < 4) {
    const cause =
      'The Eyring–Kramers law is for a barrier many times the temperature, and here it is less than four times.'
    return { kind: 'low-barrier', cause, ofLaw: true }
  }
  const cause =
    'The Eyring–Kramers law is for a ring with many walls, and this one is so cold that a well may hold none.'
  return WELLS.some((well) => Math.abs(logParity(barrier.bottoms[well], barrier.theta, spins)) > 0.05)
    ? { kind: 'few-walls', cause, ofLaw: true }
    : undefined
}

function find({ point, series: { ensemble, state } }: Subject): Switching | undefined {
  const barrier = steadyBarrier(point)
  const found =
    ensemble?.fates && barrier
      ? fluxRates(point, barrier, ensemble.fates, state === 'complete')
      : ensemble?.switching && countedRates(point, ensemble.switching)
  if (!found) return undefined
  const { rate, logRates, warnings, ...rest } = found
  const beside = (reading: Reading, at: (where: Point) => number): Reading => ({
    ...reading,
    predictions: [{ law: 'eyring-kramers', at }],
  })
  return {
    ...rest,
    numbers: {
      switching_rate: beside(rate, (where) => overallRate(predictedLogRates(where)) || NaN),
      ln_rate_positive: beside(logRates.positive, (where) => predictedLogRates(where).positive),
      ln_rate_negative: beside(logRates.negative, (where) => predictedLogRates(where).negative),
    },
    warnings: warningsAmong(...warnings, barrier && beyondKramers(barrier, point.spins)),
    notes: barrier ? [] : ['The Eyring–Kramers law is given only for two wells that stay as they are.'],
  }
}

const STAY_COLUMNS = ['t_from', 't_to', 'count', 'density', 'density_sem', 'survival', 'survival_sem']

function stayRows({ ensemble }: Series, well?: Well): Cell[][] {
  const found = ensemble?.switching && residenceOf(ensemble.switching, well)
  if (!found) return []
  const { from, to, count, density, densitySem, survival, survivalSem } = found
  return [...rowsOf(...(well ? [well] : []), from, to, count, density, densitySem, survival, survivalSem)]
}

function* sentences(computed: { point: Point; series: Series }[]): Generator<string> {
  const counted = computed.filter(({ series }) => series.ensemble?.switching)
  const shot = computed.filter(({ series }) => series.ensemble?.fates)
  if (counted.length > 0) {
    const given = counted.flatMap(({ point }) => point.switchThreshold ?? [])
    const thresholds =
      given.length > 0
        ? `one of ±c to beyond the other, with c = ${listValues(given)}`
        : 'one threshold to beyond the other, each 85% of the way from the barrier’s top to a well’s bottom'
    yield `A switch between the wells was counted whenever C₁, watched also within each step, went from beyond ${thresholds}.`
    const totals = counted.flatMap(({ series }) => series.ensemble?.switching ?? [])
    if (totals.some(({ groups }) => sumOfRows(groups).at(SWITCH_ROW.pending)))
      yield 'One that was under way at the end counted by its chance of completion, taken as that of a diffusion of C₁.'
  }
  if (shot.length === 0) return
  const where =
    counted.length > 0
      ? `At ${shot.length} of the ${shot.length + counted.length} parameter sets, the`
      : 'The'
  yield `${where} rates of leaving the wells came from the reactive flux (Bennett and Chandler): the finite ring’s exact equilibrium flux through the barrier’s top, times a transmission coefficient, over the probability of that side of the top.`
  yield 'The coefficient came from pairs of trajectories that began on the top, with the same spins in equilibrium there, the same random numbers and opposite velocities drawn in proportion to their flux. Each ran until it had reached a well or lay 9θ/N below the top, and the errors are from the scatter between pairs.'
}

const WELL_VIEWS: ViewName[] = ['switching', 'lifetimes', 'residence']

export const switching: Measurement<Switching> = {
  numbers: {
    switching_rate: { label: 'Switching rate', views: ['switching', 'residence'] },
    ln_rate_positive: { label: 'ln(rate), positive well', views: WELL_VIEWS, isLogarithm: true },
    ln_rate_negative: { label: 'ln(rate), negative well', views: WELL_VIEWS, isLogarithm: true },
  },
  settings: [],
  askedBy: ['switchThreshold', 'switchMethod'],
  simulated: true,
  needs: 'a simulation that measures the switches between the wells',
  isSetUp: (point) => countsSwitches(point) || usesFlux(point),
  find,
  tables: {
    switching: {
      help: 'the rate of switches, and the logarithm of the rate of leaving each well, beside the Eyring–Kramers law; with none counted, a 95% upper bound',
      header: [
        ...['switches', 'time', 'rate', 'rate_sem', 'predicted_rate', 'rate_upper_bound', 'under_way'],
        ...WELLS.flatMap((well) => [`ln_rate_${well}`, `ln_rate_${well}_sem`, `predicted_ln_rate_${well}`]),
        ...['transmission', 'transmission_sem'],
      ],
      brief: true,
      rows({ switches, pending, time, transmission, numbers }, { point }) {
        const cells = (one: Reading) => [one.value, one.error, predictedAt(point, one)]
        const { upperBound } = numbers.switching_rate
        const rate = cells({ ...numbers.switching_rate, ...(upperBound && { value: 0 }) })
        const wells = WELLS.flatMap((well) => cells(numbers[`ln_rate_${well}`]))
        return [
          [switches, time, ...rate, upperBound, pending, ...wells, transmission?.value, transmission?.error],
        ]
      },
    },
    residence: {
      help: 'the distribution of the time from one switch to the next, and the share of stays that outlast each bin',
      header: STAY_COLUMNS,
      needs: 'a simulation that counts switches, in which a trajectory has switched twice',
      rows: (_, { series }) => stayRows(series),
    },
    'well-residence': {
      help: 'the same for the stays in each well',
      header: ['well', ...STAY_COLUMNS],
      needs: `a simulation of at most ${MOST_POINTS_BY_WELL} points that counts switches, in which a trajectory has switched twice`,
      rows: (_, { series }) => WELLS.flatMap((well) => stayRows(series, well)),
    },
  },
  sentence: (computed) => [...sentences(computed)].join(' ') || undefined,
}
