// Where F1 leads from the parts of the window that change. The others name their place in `data-help` themselves.
import type { Chart, NumberName, ViewName } from '../../engine/experiment/charts'
import { LAWS, type LawName } from '../../engine/laws/laws'
import { MEASURES, type MeasureName } from '../../engine/model/measures'
import { METHODS, type MethodName } from '../../engine/model/methods'
import { isFluctuation } from '../../engine/model/observables'
import { anchorOf, type Place } from './manual'

const inModel = (heading: string): Place => `model.md#${anchorOf(heading)}`
const inMeasurements = (heading: string): Place => `measurements.md#${anchorOf(heading)}`

export const placeOfLaw = (law: LawName): Place => inModel(LAWS[law].label)

export const placeOfMethod = (method: MethodName): Place => inModel(METHODS[method].label)

export const placeOfMeasure = (measure?: MeasureName): Place =>
  inMeasurements(measure ? MEASURES[measure].label : 'Say what to measure')

/** By a field's key, or else by its table. */
const FIELDS: Record<string, Place | undefined> = {
  methods: inModel('Methods'),
  sweep: 'experiments.md#sweeps-and-cases',
  cases: 'experiments.md#sweeps-and-cases',
  model: inModel('Forces and the clamp'),
  'model.theta': inModel('The process'),
  'model.delta': inModel('The process'),
  initial: inModel('The process'),
  'initial.equilibrium': inModel('Starting in equilibrium'),
  'time.stretch': inModel('Forces and the clamp'),
  'time.first': 'experiments.md#samples',
  'time.samples': 'experiments.md#samples',
  'stochastic.algorithm': 'algorithms.md',
  'stochastic.step': 'algorithms.md#split',
  'stochastic.trajectories': inMeasurements('Error bars'),
  ode: inModel('How the equations are solved'),
  escape: inMeasurements('Escape'),
  spectrum: inMeasurements('Spectrum'),
  switching: inMeasurements('Switching'),
}

/** The section that explains a field of the form, or else the reference's table of its keys. */
export function placeOfField(key: string, measure?: MeasureName): Place {
  const [table] = key.split('.')
  return key === 'measure'
    ? placeOfMeasure(measure)
    : (FIELDS[key] ?? FIELDS[table] ?? `experiments.md#${table}`)
}

/** Headings of the measurements, for the numbers that a sweep summary can draw. */
const NUMBERS: Record<NumberName, string> = {
  final: 'Means',
  mean: 'Means',
  rate: 'Fits',
  distance: 'Distances',
  area: 'Hysteresis',
  gain: 'Response',
  phase: 'Response',
  frequency: 'Spectrum',
  quality: 'Spectrum',
  escape: 'Escape',
  escape_force: 'Escape',
  delay: 'Escape',
  switching_rate: 'Switching',
  ln_rate_positive: 'Switching',
  ln_rate_negative: 'Switching',
  jarzynski: 'Work',
  entropy: 'Entropy',
}

const VIEWS: Record<Exclude<ViewName, 'summary'>, Place> = {
  time: 'charts.md#reading-a-chart',
  phase: 'charts.md#views',
  profile: 'charts.md#views',
  residuals: inMeasurements('Distances'),
  bifurcation: inModel('Equilibrium'),
  potential: inModel('Equilibrium'),
  distribution: inMeasurements('The histogram'),
  entropy: inMeasurements('Entropy'),
  response: inMeasurements('Response'),
  'response-phase': inMeasurements('Response'),
  loop: inMeasurements('Hysteresis'),
  work: inMeasurements('Work'),
  'free-energy': inMeasurements('Work'),
  spectrum: inMeasurements('Spectrum'),
  autocorrelation: inMeasurements('Spectrum'),
  'peak-frequency': inMeasurements('Spectrum'),
  'quality-factor': inMeasurements('Spectrum'),
  escape: inMeasurements('Escape'),
  'escape-median': inMeasurements('Escape'),
  'escape-force': inMeasurements('Escape'),
  'escape-force-median': inMeasurements('Escape'),
  delay: inMeasurements('Escape'),
  switching: inMeasurements('Switching'),
  lifetimes: inMeasurements('Switching'),
  residence: inMeasurements('Switching'),
}

export function placeOfChart({ view, summary, quantities, fit }: Chart): Place {
  if (view === 'time' && fit) return inMeasurements('Fits')
  if (['time', 'summary'].includes(view) && isFluctuation(quantities[0]))
    return inMeasurements('Fluctuations')
  return view === 'summary' ? inMeasurements(NUMBERS[summary]) : VIEWS[view]
}
