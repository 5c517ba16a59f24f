import { ensembleBytes } from '../ensemble/bytes'
import type { Problem } from '../input-error'
import { clockOf, LONGEST_SEGMENT, SHORTEST_SEGMENT, spectrumPlanOf } from '../measure/spectrum/clock'
import { fluxObstacle } from '../measure/switching/shots'
import {
  columnsGiven,
  isSimulation,
  METHOD_NAMES,
  METHODS,
  refuses,
  simulates,
  type MethodName,
} from '../model/methods'
import {
  PARAMETER_NAMES,
  parameterAt,
  PARAMETERS,
  SCHEDULE_KEYS,
  SWEEP_KEYS,
  type ParameterName,
  type ScheduleKey,
} from '../model/parameters'
import { describePoint } from '../remarks'
import { rounded } from '../rounding'
import { KERNELS } from '../stochastic/kernels'
import { show } from './explain'
import { formatNumber } from './field'
import { hasTime } from './formula'
import { FormulaError } from './formulas'
import { LIMITS } from './limits'
import { expandPoints, type Point } from './point'
import { samplingFault } from './samples'
import { valueRange, type Knot } from './schedule'
import type { Experiment } from './schema'
import { countPoints, isSet, sweptKeys } from './sweep'
import { rangeOf } from './tabulate'
import { countsSwitches, switchThresholds, usesFlux } from './thresholds'
import type { Words } from './words'

type Finding = [key: string, message: string, against?: string]
type Found = Generator<Finding>

function* sweepProblems(experiment: Experiment, words: Words): Found {
  for (const key of SWEEP_KEYS) {
    const axis = experiment.sweep?.[key]
    if (!axis) continue
    if (experiment.cases?.some((values) => values[key] !== undefined)) {
      yield [
        `sweep.${key}`,
        `${words.short(key)} is set by both the sweep and the cases. Remove it from one.`,
      ]
    }
    if (!Array.isArray(axis) && axis.scale === 'log' && !(axis.from * axis.to > 0)) {
      yield [
        `sweep.${key}`,
        `${words.place(['sweep', key])} has a log scale, so from and to must be non-zero and of one sign.`,
      ]
    }
  }
  const points = countPoints(experiment)
  if (points > LIMITS.points) {
    yield [
      'sweep',
      `The sweep and cases make ${formatNumber(points)} points, but the limit is ${LIMITS.points}. Split the experiment.`,
    ]
  }
}

/** Wherever θ or the force is given: in the model, and in each case. */
function placesOf(experiment: Experiment, name: ScheduleKey, words: Words) {
  return [
    { key: PARAMETERS[name].key, where: words.parameter(name), given: experiment.model[name] },
    ...(experiment.cases ?? []).map((one, i) => ({
      key: `cases.${name}`,
      where: `${words.short(name)} of case ${i + 1}`,
      given: one[name],
    })),
  ]
}

function* knotProblems(key: string, where: string, knots: Knot[]): Found {
  const back = knots.findIndex(([t], i) => i > 0 && t < knots[i - 1][0])
  if (back > 0) yield [key, `${where} goes back in time at point ${back + 1}. List the points in order of t.`]
  const thrice = knots.find(([t], i) => i > 1 && t === knots[i - 2][0])
  if (thrice) yield [key, `${where} has t = ${thrice[0]} three times. A jump takes two points.`]
}

function* scheduleProblems(experiment: Experiment, name: ScheduleKey, words: Words): Found {
  const { key, label } = PARAMETERS[name]
  const all = placesOf(experiment, name, words)
  const places = all.filter(
    ({ given }) => Array.isArray(given) || (typeof given === 'string' && hasTime(given)),
  )
  for (const { key, where, given } of places) if (Array.isArray(given)) yield* knotProblems(key, where, given)
  for (const { points } of experiment.schedules?.filter((one) => one.key === name) ?? []) {
    const where = `A recorded schedule of ${words.short(name)}`
    yield* knotProblems('schedules', where, points)
    const { min, max } = rangeOf(name)
    const { lowest, highest } = valueRange(points)
    if (lowest < min || highest > max)
      yield ['schedules', `${where} is out of range. Remove it, to have it made again.`]
  }
  if (places.length === 0) return
  const kind = Array.isArray(places[0].given) ? 'a schedule' : 'a formula in t'
  if (places[0] === all[0] && sweptKeys(experiment).includes(name)) {
    yield [
      key,
      `${words.parameter(name)} is ${kind}, but ${words.short(name)} is also swept, which would replace it. Remove one.`,
    ]
  }
  const able = METHOD_NAMES.filter((method) => METHODS[method].schedules?.includes(name))
  for (const method of experiment.methods.filter((one) => !able.includes(one) && !refuses(one, name))) {
    yield [
      'methods',
      `${words.method(method)} holds only at a constant ${label.toLowerCase()}, but ${places[0].where} is ${kind}. Hold it constant, or ${words.removeMethod(method)}: ${able.map(words.method).join(', ')} follow schedules.`,
      places[0].key,
    ]
  }
}

/** Until its measure has made its choices, an experiment may lack what they will give. */
const awaitsPlan = ({ measure, planned }: Experiment) => measure !== undefined && !planned

const MOVING: ParameterName[] = ['v0', 'force', 'drive_amplitude', 'spectrumFrom']

function* conflicts(experiment: Experiment, words: Words): Found {
  const {
    methods,
    stochastic: { algorithm },
  } = experiment
  const twice = methods.find((name, i) => methods.indexOf(name) < i)
  if (twice) yield ['methods', `methods lists "${twice}" twice. Remove one.`]
  const set = PARAMETER_NAMES.filter((name) => isSet(experiment, name))
  const { parameter } = words
  const removal = (name: ParameterName) =>
    sweptKeys(experiment).some((swept) => swept === name)
      ? `take ${words.short(name)} out of the sweep and the cases`
      : words.remove(name)
  const clash = (name: ParameterName, other: ParameterName, cause: string): Finding => [
    PARAMETERS[name].key,
    `${cause}. Either ${removal(name)}, or ${removal(other)}.`,
    PARAMETERS[other].key,
  ]
  for (const name of set) {
    const { key, instead = '' } = PARAMETERS[name]
    const usual = parameterAt(instead)
    // Two keys that stand instead of the same one also exclude each other.
    const first = set.find((one) => PARAMETERS[one].instead === instead)
    for (const other of set.filter((one) => one === usual || (one === first && one !== name)))
      yield clash(name, other, `${parameter(other)} and ${parameter(name)} are both given`)
    for (const method of methods.filter((one) => refuses(one, name))) {
      const reason = METHODS[method].refusals?.[name]
      const cause = `${words.method(method)} does not support it${reason ? `, because ${reason}` : ''}`
      const remedy = usual ? `give ${parameter(usual)} instead` : removal(name)
      yield [
        key,
        `${parameter(name)} is set, but ${cause}. Either ${remedy}, or ${words.removeMethod(method)}.`,
        'methods',
      ]
    }
    if (set.includes('clamped') && MOVING.includes(name))
      yield clash(
        name,
        'clamped',
        `${parameter(name)} is set, but ${parameter('clamped')} holds the oscillator still`,
      )
  }
  if (
    !set.includes('spectrumFrom') &&
    !awaitsPlan(experiment) &&
    (set.includes('spectrumSegment') || set.includes('spectrumInterval'))
  ) {
    yield [
      'spectrum.from',
      `${parameter('spectrumFrom')} is missing. Give the t at which the spectrum starts, such as 0.`,
    ]
  }
  if (set.includes('escapeTo') && !set.includes('escapeThreshold') && !awaitsPlan(experiment)) {
    yield [
      'escape.threshold',
      `${parameter('escapeThreshold')} is missing. Give the size of C₁ at which a ring has reached the well, such as 0.5.`,
    ]
  }
  if (algorithm !== 'auto' && !KERNELS[algorithm].stepped && set.includes('step')) {
    yield [
      'stochastic.step',
      `${parameter('step')} is given, but the ${algorithm} algorithm has no step. Remove one.`,
    ]
  }
  for (const name of SCHEDULE_KEYS) yield* scheduleProblems(experiment, name, words)
}

/** The size of the arrays that a point's results hold. */
export function resultBytes(experiment: Experiment, point: Point): number {
  const profile = point.profileSamples.length * point.profileLength
  const bytesOf = (method: MethodName) =>
    isSimulation(method) ? ensembleBytes(point) : 8 * (columnsGiven(method).length * point.samples + profile)
  return experiment.methods.reduce((sum, method) => sum + bytesOf(method), 8 * point.samples)
}

function* spectrumProblems(points: Point[], { parameter }: Words): Found {
  for (const point of points) {
    const plan = spectrumPlanOf(point)
    if (!plan || Number.isNaN(point.end)) return
    const { segments, interval } = clockOf(point, plan)
    const { spectrumFrom = 0, spectrumSegment = 0, end } = point
    const [left, longest] = [end - spectrumFrom, LONGEST_SEGMENT * interval]
    const needed = 1.5 * Math.max(SHORTEST_SEGMENT * interval, spectrumSegment)
    const text = (value: number, digits = 3) => formatNumber(rounded(value, digits))
    if (segments < 2 || left < needed) {
      return yield [
        'spectrum.from',
        `${parameter('spectrumFrom')} is ${formatNumber(spectrumFrom)} and the run ends at ${text(end, 6)}, but two overlapping segments take ${text(needed)}. Start the spectrum earlier, or run for longer.`,
      ]
    }
    if (spectrumSegment > longest) {
      return yield [
        'spectrum.segment',
        `${parameter('spectrumSegment')} is ${formatNumber(spectrumSegment)}, but the limit at this interval is ${text(longest)}. Shorten it, or raise ${parameter('spectrumInterval')}.`,
      ]
    }
  }
}

function* switchingProblems(points: Point[], words: Words): Found {
  const { key } = PARAMETERS.switchMethod
  for (const point of points.filter(({ theta, delta }) => !Number.isNaN(theta) && !Number.isNaN(delta))) {
    const where = points.length > 1 ? ` at ${describePoint(point, words)}` : ''
    const obstacle = usesFlux(point) && fluxObstacle(point, words)
    if (obstacle) return yield [key, `The reactive flux does not apply${where}: ${obstacle}`]
    if (countsSwitches(point) && !switchThresholds(point)) {
      return yield [
        key,
        `No thresholds can be chosen${where}, since that takes two wells at a constant θ. Lower θ or the force, or give ${words.parameter('switchThreshold')}.`,
      ]
    }
  }
}

function* pointProblems(experiment: Experiment, words: Words): Found {
  const { parameter } = words
  let points: Point[]
  try {
    points = expandPoints(experiment)
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error
    const places = placesOf(experiment, error.key, words)
    const { key, where } = places.findLast(({ given }) => given === error.formula) ?? places[0]
    return yield [key, `${where} is the formula ${show(error.formula)}, which ${error.message}`]
  }
  const lacks = (name: ParameterName) => points.some((point) => Number.isNaN(point[name]))
  for (const name of PARAMETER_NAMES.filter(lacks)) {
    const { key, missing } = PARAMETERS[name]
    const other = PARAMETER_NAMES.find((one) => PARAMETERS[one].instead === key)
    const advice = other ? `${missing} Or give ${parameter(other)}.` : missing
    // The end may be given in slow time, and be unknown only for want of δ.
    if (name !== 'end' || !(lacks('delta') || awaitsPlan(experiment)))
      yield [key, `${parameter(name)} is missing. ${advice}`]
  }
  if (awaitsPlan(experiment)) return
  const latest = Math.max(...points.map((point) => point.end))
  if (experiment.time.stretch !== undefined || sweptKeys(experiment).includes('stretch')) {
    if (latest > 1e12)
      yield [
        'time.stretch',
        `${parameter('stretch')} takes the end to ${formatNumber(latest)}, but the limit is 1e12. Stretch less.`,
      ]
  }
  const late = experiment.profile.times?.find((t) => t > latest * (1 + 1e-12))
  if (late !== undefined) {
    yield [
      'profile.times',
      `${parameter('profileTimes')} has ${late}, but it must lie from 0 to the end, ${latest}.`,
    ]
  }
  const fault = points.map((point) => samplingFault(point, words)).find(Boolean)
  if (fault) return yield ['time.first', fault]
  yield* spectrumProblems(points, words)
  yield* switchingProblems(points, words)
  const { algorithm } = experiment.stochastic
  const most = simulates(experiment) && algorithm !== 'auto' ? KERNELS[algorithm].mostSpins : Infinity
  const large = points.find((point) => point.spins > most)
  if (large) {
    yield [
      'stochastic.spins',
      `${parameter('spins')} is ${formatNumber(large.spins)}, but the limit under ${algorithm} is ${formatNumber(most)}. Set ${parameter('algorithm')} to auto.`,
    ]
  }
  const bytes = points.reduce((sum, point) => sum + resultBytes(experiment, point), 0)
  if (bytes > LIMITS.resultBytes) {
    const gibibytes = (size: number) => `${rounded(size / 2 ** 30, 3)} GiB`
    yield [
      'time.samples',
      `The results would take ${gibibytes(bytes)}, but the limit is ${gibibytes(LIMITS.resultBytes)}. Ask for fewer ${parameter('samples')}, sweep points or kept trajectories.`,
    ]
  }
}

/** What is wrong between the keys of an experiment whose single values are all in range. */
export function inconsistencies(experiment: Experiment, words: Words): Problem[] {
  const sweep = [...sweepProblems(experiment, words)]
  // A sweep that is too large must not be expanded.
  const points = sweep.length === 0 ? pointProblems(experiment, words) : []
  const found = [...conflicts(experiment, words), ...sweep, ...points]
  return found.map(([key, message, against]) => ({ key, message, against }))
}
