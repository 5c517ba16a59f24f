// Turns `measure` into a run. The choices are written into the experiment, so that nothing else has to know of them.
import { GROUPS } from '../ensemble/layout'
import { formatNumber, LATEST_TIME } from '../experiment/field'
import { askedFor } from '../experiment/fingerprint'
import { hasTime } from '../experiment/formula'
import { Formulas } from '../experiment/formulas'
import { LIMITS } from '../experiment/limits'
import { expandPoints, ownValues, pointWith, type Point } from '../experiment/point'
import type { Choices, Experiment } from '../experiment/schema'
import type { Words } from '../experiment/words'
import { formatDuration } from '../format'
import type { Problem } from '../input-error'
import { MEASURES, type MeasureName } from '../model/measures'
import { isTheory, type MethodName } from '../model/methods'
import {
  PARAMETER_NAMES,
  pathOf,
  roleOf,
  SCHEDULE_KEYS,
  type ParameterName,
  type ParameterValues,
} from '../model/parameters'
import { describePoint } from '../remarks'
import { theorySeconds } from '../theory/cost'
import { affordable, secondsOf, trajectoriesFor } from './cost'
import { damping } from './damping'
import { escape } from './escape'
import { fluctuations } from './fluctuations'
import { hysteresis } from './hysteresis'
import type { Planner, Setup } from './planner'
import { response } from './response'
import { spectrum } from './spectrum'
import { switching } from './switching'

export const PLANNERS: Record<MeasureName, Planner> = {
  damping,
  response,
  spectrum,
  fluctuations,
  hysteresis,
  escape,
  switching,
}

/** What one thread should spend on each of the user's points, and the most that it may spend unasked. */
const [USUAL_SECONDS, MOST_SECONDS] = [10, 600]

type Values = Partial<ParameterValues>

function inSections(values: Values): Choices {
  const sections: Record<string, Record<string, unknown>> = {}
  for (const name of PARAMETER_NAMES.filter((one) => one in values)) {
    const [section, key] = pathOf(name)
    ;(sections[section] ??= {})[key] = values[name]
  }
  return sections
}

/** One of the user's points, before anything is chosen. */
interface Asked extends Pick<Setup, 'point' | 'isGiven'> {
  own: Values
  taking(chosen: Values): Point
}

function askedPoints(experiment: Experiment): Asked[] {
  const [sets, formulas] = [ownValues(experiment), new Formulas(experiment.schedules)]
  return expandPoints(experiment, formulas).map((point) => {
    const own = sets[point.index]
    const roles = (Object.keys(own) as ParameterName[]).map(roleOf)
    return {
      point,
      own,
      isGiven: (name) => roles.includes(roleOf(name)),
      taking: (chosen) => pointWith(own, chosen, point, formulas),
    }
  })
}

function choicesAt(
  planner: Planner,
  { point, isGiven, taking }: Asked,
  place: number,
  seconds: number,
): Values {
  const chosen: Values = {}
  const setup = {
    point,
    place,
    seconds,
    isGiven,
    choose(values: Values) {
      const free = Object.entries(values).filter(([name]) => !isGiven(name as ParameterName))
      setup.point = taking(Object.assign(chosen, Object.fromEntries(free)))
    },
  }
  planner.setUp(setup)
  if (setup.point.end <= LATEST_TIME) {
    const wanted = trajectoriesFor(planner.scatter(setup.point))
    setup.choose({ trajectories: affordable(setup.point, wanted, seconds) })
  }
  return chosen
}

function obstacleTo(planner: Planner, { point, own, isGiven }: Asked, words: Words): string | undefined {
  if (point.clamped)
    return `the oscillator is held still. Either ${words.remove('clamped')}, or set the run up by hand.`
  if (!isGiven('end') && SCHEDULE_KEYS.some((key) => typeof own[key] === 'string' && hasTime(own[key])))
    return `a formula does not say when it ends. Give ${words.parameter('end')}.`
  return planner.obstacle?.(point, words)
}

/** Why these planned points should not be run. */
function objectionTo(
  planner: Planner,
  points: Point[],
  words: Words,
  methods: MethodName[],
): string | undefined {
  if (!points.every(({ end }) => end <= LATEST_TIME))
    return `the motion is so slow that the run would have to pass t = ${formatNumber(LATEST_TIME)}. Raise δ, or move θ.`
  if (!points.every((point) => planner.scatter(point) < Infinity))
    return 'nothing sets the oscillator in motion. Leave the kick or the drive to be chosen.'
  const seconds = points
    .flatMap((point) =>
      methods.map((method) => (isTheory(method) ? theorySeconds(method, point) : secondsOf(point))),
    )
    .reduce((a, b) => a + b, 0)
  if (seconds <= MOST_SECONDS) return undefined
  return `the motion is so slow that the least run takes about ${formatDuration(seconds)} of one core. To run it all the same, set ${words.parameter('trajectories')} to ${GROUPS}.`
}

/** The experiment with the choices of its `measure`, or why there can be none. It must be sound in all else. */
export function withPlan(experiment: Experiment, measure: MeasureName, words: Words): Experiment | Problem {
  const [planner, { label, sweeps }] = [PLANNERS[measure], MEASURES[measure]]
  const all = askedPoints(experiment)
  const refusal = (cause: string, point?: Point): Problem => {
    const where = point && all.length > 1 ? ` at ${describePoint(point, words)}` : ''
    return { key: 'measure', message: `${label} cannot be measured${where}: ${cause}` }
  }
  const isFixed = !sweeps || all.some(({ isGiven }) => isGiven(sweeps))
  const size = isFixed ? 1 : Math.min(...all.map(({ point }) => planner.sweepSize?.(point) ?? 1))
  if (size * all.length > LIMITS.points)
    return refusal(
      `it takes ${size} points for each of the sweep’s, and the limit is ${LIMITS.points}. Split the sweep.`,
    )
  const places = Array.from({ length: size }, (_, i) => (size > 1 ? (2 * i) / (size - 1) - 1 : 0))

  const rows: Choices[] = []
  for (const asked of all) {
    const obstacle = obstacleTo(planner, asked, words)
    if (obstacle) return refusal(obstacle, asked.point)
    const choices = places.map((place) => choicesAt(planner, asked, place, USUAL_SECONDS / size))
    // Whoever gives the length or the count has chosen the cost.
    const costed = asked.isGiven('trajectories') || asked.isGiven('end') ? [] : experiment.methods
    const objection = objectionTo(planner, choices.map(asked.taking), words, costed)
    if (objection) return refusal(objection, asked.point)
    rows.push(...choices.map(inSections))
  }
  return { ...experiment, planned: { for: askedFor(experiment), points: rows } }
}
