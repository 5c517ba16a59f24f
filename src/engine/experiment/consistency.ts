import type { Problem } from '../input-error'
import { METHOD_NAMES, METHODS } from '../model/methods'
import { ensembleBytes } from '../stochastic/layout'
import { formatNumber } from './field'
import { LIMITS } from './limits'
import { SWEEP_KEYS } from '../model/parameters'
import { expandPoints, type Point } from './point'
import type { Experiment } from './schema'
import { countPoints, sweptKeys } from './sweep'

type Found = Generator<[key: string, message: string]>

function* sweepProblems(experiment: Experiment): Found {
  for (const key of SWEEP_KEYS) {
    const axis = experiment.sweep?.[key]
    if (!axis) continue
    if (experiment.cases?.some((values) => values[key] !== undefined)) {
      yield [`sweep.${key}`, `${key} is set by both the sweep and the cases. Remove it from one.`]
    }
    if (!Array.isArray(axis) && axis.scale === 'log' && !(axis.from * axis.to > 0)) {
      yield [`sweep.${key}`, `sweep.${key} has a log scale, so from and to must be non-zero and of one sign.`]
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

function* scheduleProblems(experiment: Experiment): Found {
  const { theta } = experiment.model
  if (!Array.isArray(theta)) return
  const key = 'model.theta'
  const back = theta.findIndex(([t], i) => i > 0 && t < theta[i - 1][0])
  if (back > 0) yield [key, `${key} goes back in time at point ${back + 1}. List the points in order of t.`]
  const thrice = theta.find(([t], i) => i > 1 && t === theta[i - 2][0])
  if (thrice) yield [key, `${key} has t = ${thrice[0]} three times. A jump takes two points.`]
  if (sweptKeys(experiment).includes('theta')) {
    yield [key, `${key} is a schedule, but theta is also swept, which would replace it. Remove one.`]
  }
  const able = METHOD_NAMES.filter((name) => METHODS[name].schedules).join(', ')
  for (const method of experiment.methods.filter((name) => !METHODS[name].schedules)) {
    yield [
      'methods',
      `${method} holds only at a constant temperature, but ${key} is a schedule. Remove it; ${able} follow schedules.`,
    ]
  }
}

function* conflicts(experiment: Experiment): Found {
  const { methods, initial, time, stochastic } = experiment
  const swept = sweptKeys(experiment)
  const twice = methods.find((name, i) => methods.indexOf(name) < i)
  if (twice) yield ['methods', `methods lists "${twice}" twice. Remove one.`]
  if (time.end_tau !== undefined && (time.end !== undefined || swept.includes('end'))) {
    yield ['time.end_tau', 'time.end and time.end_tau are both given. Keep one.']
  }
  if (initial.correlations && (initial.r !== undefined || swept.includes('r'))) {
    yield ['initial.correlations', 'initial.r and initial.correlations are both given. Keep one.']
  }
  if (initial.correlations && methods.includes('stochastic')) {
    yield [
      'initial.correlations',
      'initial.correlations cannot start the stochastic method, because a list of correlations need not belong to any spin configuration. Give initial.r instead, or remove "stochastic" from methods.',
    ]
  }
  if (stochastic.algorithm === 'exact' && (stochastic.step !== undefined || swept.includes('step'))) {
    yield ['stochastic.step', 'stochastic.step is given, but the exact algorithm has no step. Remove one.']
  }
}

/** The size of the arrays that a point's results hold. */
export function resultBytes(experiment: Experiment, point: Point): number {
  const theory = 8 * (5 * point.samples + point.profileSamples.length * point.profileLength)
  const bytesOf = (method: string) => (method === 'stochastic' ? ensembleBytes(point) : theory)
  return experiment.methods.reduce((sum, method) => sum + bytesOf(method), 8 * point.samples)
}

function* pointProblems(experiment: Experiment): Found {
  const points = expandPoints(experiment)
  const lacks = (key: 'theta' | 'delta') => points.some((point) => Number.isNaN(point[key]))
  if (lacks('theta')) yield ['model.theta', 'model.theta is missing. Give the temperature T/Tc, such as 0.9.']
  if (lacks('delta')) yield ['model.delta', 'model.delta is missing. Give the spin rate α/ω₀, such as 0.1.']
  else if (points.some((point) => Number.isNaN(point.end))) {
    yield ['time.end', 'time.end is missing. Give the last time as end, or in slow time as end_tau.']
  }
  const latest = Math.max(...points.map((point) => point.end))
  const late = experiment.profile.times?.find((t) => t > latest * (1 + 1e-12))
  if (late !== undefined) {
    yield ['profile.times', `profile.times has ${late}, but it must lie from 0 to the end, ${latest}.`]
  }
  const multispin =
    experiment.methods.includes('stochastic') && experiment.stochastic.algorithm === 'multispin'
  const large = multispin && points.find((point) => point.spins > LIMITS.multispinSpins)
  if (large) {
    yield [
      'stochastic.spins',
      `stochastic.spins is ${formatNumber(large.spins)}, but the limit under multispin is ${formatNumber(LIMITS.multispinSpins)}. Use algorithm = "auto".`,
    ]
  }
  const bytes = points.reduce((sum, point) => sum + resultBytes(experiment, point), 0)
  if (bytes > LIMITS.resultBytes) {
    const gibibytes = (size: number) => `${Number((size / 2 ** 30).toPrecision(3))} GiB`
    yield [
      'time.samples',
      `The results would take ${gibibytes(bytes)}, but the limit is ${gibibytes(LIMITS.resultBytes)}. Ask for fewer time.samples, sweep points or kept trajectories.`,
    ]
  }
}

/** What is wrong between the keys of an experiment whose single values are all in range. */
export function inconsistencies(experiment: Experiment): Problem[] {
  const sweep = [...sweepProblems(experiment)]
  // A sweep that is too large must not be expanded.
  const points = sweep.length === 0 ? pointProblems(experiment) : []
  const found = [...conflicts(experiment), ...scheduleProblems(experiment), ...sweep, ...points]
  return found.map(([key, message]) => ({ key, message }))
}
