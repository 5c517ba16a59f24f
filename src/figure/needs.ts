// What a chart needs of its experiment, and the change that supplies it.
import { predictsSpread, type Chart, type NumberName, type ViewName } from '../engine/experiment/charts'
import { loadingRate } from '../engine/experiment/force'
import { pointsOf, type Point } from '../engine/experiment/point'
import type { Experiment } from '../engine/experiment/schema'
import { sweptKeys } from '../engine/experiment/sweep'
import { coolingOf } from '../engine/laws/cooling'
import { isSetUp, questionsOfChart } from '../engine/measure/questions'
import { roughly, warningsAmong, type Remedy, type Warning } from '../engine/measure/warning'
import { isUsed, METHODS, simulates, SIMULATION } from '../engine/model/methods'
import { isObservable, QUANTITIES, type QuantityName } from '../engine/model/observables'
import { optionsOf, VIEWS } from './views/registry'
import { FREQUENT_SWITCHES } from './views/residence'

export const RUN_FIRST: Warning = { kind: 'not-run', cause: 'Run the experiment to see this chart.' }

const need = (what: string, remedy?: Remedy): Warning => ({
  kind: 'not-set-up',
  cause: `This needs ${what}.`,
  remedy,
})

export const NEEDS_SIMULATION = need('the simulation', { add: SIMULATION })

/** How to get a number. Its sweep is for a view with a symbol for each point. */
interface SetUp extends Remedy {
  /** What it needs beyond what its measurement does. */
  also?: [what: string, isMet: (point: Point) => boolean]
}

// prettier-ignore
const ramp = (from: number, to: number, end: number): [number, number][] => [[0, from], [end, to]]

const HOT = { theta: [1.25, 1.5, 2, 2.5, 3] }
const ACROSS = { theta: [0.7, 0.8, 0.9, 1.1, 1.25, 1.5] }
const RATES = { stretch: [1, 4, 16] }

const RESPONSE: SetUp = { measure: 'response' }
const SPECTRUM: SetUp = { measure: 'spectrum', sweep: HOT }
const WELLS: SetUp = { measure: 'switching', sweep: { force: [-0.005, 0, 0.005] } }
const FLUCTUATIONS: SetUp = { measure: 'fluctuations', sweep: ACROSS }

const SET_UPS: Record<NumberName, SetUp> = {
  final: { sweep: ACROSS },
  mean: { sweep: ACROSS },
  distance: { sweep: ACROSS },
  entropy: {
    afresh: true,
    set: { theta: 0.8, delta: 0.5, x0: 0.8, r: 0.8, end: 200, spins: 40, trajectories: 5000, snapshots: 51 },
    sweep: ACROSS,
  },
  rate: { measure: 'damping', sweep: HOT },
  gain: RESPONSE,
  phase: RESPONSE,
  area: { measure: 'hysteresis' },
  frequency: SPECTRUM,
  quality: SPECTRUM,
  escape: { measure: 'escape', sweep: { spins: [1e3, 1e4, 1e5, 1e6] } },
  switching_rate: { measure: 'switching', sweep: { spins: [2000, 4000, 8000] } },
  ln_rate_positive: WELLS,
  ln_rate_negative: WELLS,
  jarzynski: {
    afresh: true,
    set: {
      force: ramp(0, 0.1, 50),
      equilibrium: 'both',
      end: 50,
      spins: 20,
      trajectories: 4000,
      snapshots: 11,
    },
    sweep: RATES,
  },
  delay: {
    also: ['a schedule that ramps θ down through 1', (point) => coolingOf(point) !== undefined],
    afresh: true,
    set: {
      theta: ramp(1.05, 0.85, 400),
      delta: 0.5,
      equilibrium: 'both',
      end: 400,
      spins: 1e9,
      escapeThreshold: 0.05,
    },
    sweep: RATES,
  },
  escape_force: {
    also: ['a ramp of the force', (point) => loadingRate(point) > 0],
    afresh: true,
    set: {
      theta: 0.8,
      delta: 1,
      force: ramp(0, 0.2, 200),
      equilibrium: 'negative',
      end: 200,
      escapeThreshold: 0.5,
      escapeTo: 'positive',
    },
    sweep: RATES,
  },
}

function numberNeed(chart: Chart, experiment: Experiment): Warning | undefined {
  const [question] = questionsOfChart(chart)
  if (!question) return undefined
  const { number, measurement } = question
  const points = pointsOf(experiment)
  const isSpread = number === 'mean' && !isObservable(chart.quantities[0])
  const { also, sweep, ...plain }: SetUp =
    chart.view === 'residence' ? FREQUENT_SWITCHES : isSpread ? FLUCTUATIONS : SET_UPS[number]
  const isSwept = sweptKeys(experiment).length > 0
  const wantsSweep = VIEWS[chart.view].wholeSweep && (plain.afresh || !isSwept)
  const remedy = { ...plain, ...(wantsSweep && { sweep }) }
  if (also && !points.some(also[1])) return need(also[0], remedy)
  if (!isSetUp(measurement, experiment, points)) {
    const withSimulation = { ...experiment, methods: [...experiment.methods, SIMULATION] }
    if (!simulates(experiment) && isSetUp(measurement, withSimulation, points)) return NEEDS_SIMULATION
    return need(measurement.needs, number === 'distance' ? { add: 'macroscopic' } : remedy)
  }
  if (chart.view !== 'summary' || isSwept || chart.against) return undefined
  // What has been set up by hand is kept, but any run would pass for one of damping or of fluctuations.
  const isKept = measurement.askedBy || experiment.measure === plain.measure
  return need('a sweep, since it has one symbol for each point', isKept ? { sweep: sweep ?? ACROSS } : remedy)
}

const OF_FREE_OSCILLATOR: ViewName[] = ['bifurcation', 'potential', 'distribution', 'entropy']
const OF_ENSEMBLE: ViewName[] = ['escape', 'escape-force', 'work']

/** What an empty chart lacks, if that is more than a run. */
export function needOf(chart: Chart, experiment: Experiment): Warning | undefined {
  const { view, reference, quantities } = chart
  const { methods } = experiment
  const { clamped, end, profileTimes } = pointsOf(experiment)[0]
  const has = (key: keyof Chart) => optionsOf(chart).includes(key)
  const isGiven = (name: QuantityName) =>
    isObservable(name)
      ? methods.some((method) => METHODS[method].gives.includes(name))
      : simulates(experiment) || predictsSpread(methods)
  const times = [0.03, 0.2].map((part) => roughly(part * end))
  return warningsAmong(
    clamped &&
      OF_FREE_OSCILLATOR.includes(view) &&
      need('a free oscillator, and not a clamped one', { clear: 'clamped' }),
    numberNeed(chart, experiment),
    OF_ENSEMBLE.includes(view) && !simulates(experiment) && NEEDS_SIMULATION,
    has('quantities') &&
      !quantities.some(isGiven) &&
      need(`a method that gives ${QUANTITIES[quantities[0]].symbol}`, { add: SIMULATION }),
    has('reference') &&
      reference &&
      !methods.includes(reference) &&
      need('its reference among the methods', { add: reference }),
    view === 'profile' &&
      !isUsed(experiment, 'profileTimes') &&
      need('a method that gives Cₙ', { add: 'macroscopic' }),
    view === 'profile' &&
      !profileTimes &&
      need('times at which to record Cₙ', { set: { profileTimes: [...times, end] } }),
  )[0]
}
