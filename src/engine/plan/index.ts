// Turns `measure` into a run. The choices are written into the experiment, so that nothing else has to know of them.
import { GROUPS } from '../ensemble/layout'
import { LATEST_TIME, formatNumber } from '../experiment/field'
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
import { simulates } from '../model/methods'
import {
  PARAMETER_NAMES,
  PARAMETERS,
  pathOf,
  SCHEDULE_KEYS,
  type ParameterName,
  type ParameterValues,
} from '../model/parameters'
import { describePoint } from '../remarks'
import { secondsOf, trajectoriesFor } from './cost'
import { damping } from './damping'
import { escape } from './escape'
import { fluctuations } from './fluctuations'
import { hysteresis } from './hysteresis'
import { tidy, type Planner, type Setup } from './planner'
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

/** Keys that stand for one another count as one, so that a given r leaves no room for a start in equilibrium. */
const roleOf = (name: ParameterName) => PARAMETERS[name].instead ?? PARAMETERS[name].key

function inSections(values: Partial<ParameterValues>): Choices {
  const sections: Record<string, Record<string, unknown>> = {}
  for (const name of PARAMETER_NAMES.filter((one) => one in values)) {
    const [section, key] = pathOf(name)
    ;(sections[section] ??= {})[key] = values[name]
  }
  return sections
}

/** Chooses for one point of the measurement's own sweep. */
function choicesAt(
  planner: Planner,
  given: Pick<Setup, 'place' | 'seconds' | 'isGiven'>,
  taking: (chosen: Partial<ParameterValues>) => Point,
): Partial<ParameterValues> {
  const chosen: Partial<ParameterValues> = {}
  const setup = {
    ...given,
    point: taking({}),
    choose(values: Partial<ParameterValues>) {
      const free = Object.entries(values).filter(([name]) => !given.isGiven(name as ParameterName))
      setup.point = taking(Object.assign(chosen, Object.fromEntries(free)))
    },
  }
  planner.setUp(setup)
  if (setup.point.end <= LATEST_TIME && !('trajectories' in chosen)) {
    const trajectories = trajectoriesFor(planner.scatter(setup.point))
    const affordable = (trajectories * given.seconds) / secondsOf({ ...setup.point, trajectories })
    setup.choose({ trajectories: Math.max(GROUPS, Math.min(trajectories, tidy(affordable))) })
  }
  return chosen
}

/** The experiment with the choices of its `measure`, or why there can be none. It must be sound in all else. */
export function withPlan(experiment: Experiment, measure: MeasureName, words: Words): Experiment | Problem {
  const [planner, { label, sweeps }] = [PLANNERS[measure], MEASURES[measure]]
  const [points, sets] = [expandPoints(experiment), ownValues(experiment)]
  const refusal = (point: Point, cause: string): Problem => {
    const where = points.length > 1 ? ` at ${describePoint(point, words)}` : ''
    return { key: 'measure', message: `${label} cannot be measured${where}: ${cause}.` }
  }
  const isFixed = !sweeps || sets.some((own) => sweeps in own)
  const size = isFixed ? 1 : Math.min(...points.map((point) => planner.sweepSize?.(point) ?? 1))
  if (size * points.length > LIMITS.points)
    return refusal(
      points[0],
      `it takes ${size} points for each, and the limit is ${LIMITS.points}. Split the sweep`,
    )

  const rows: Choices[] = []
  const formulas = new Formulas(experiment.schedules)
  for (const point of points) {
    const own = sets[point.index]
    const roles = (Object.keys(own) as ParameterName[]).map(roleOf)
    const isGiven = (name: ParameterName) => roles.includes(roleOf(name))
    const taking = (chosen: Partial<ParameterValues>) => pointWith(own, chosen, point, formulas)
    if (!isGiven('end') && SCHEDULE_KEYS.some((key) => typeof own[key] === 'string' && hasTime(own[key])))
      return refusal(point, `a formula does not say when it ends. Give ${words.parameter('end')}`)
    const cause = point.clamped
      ? `the oscillator is held still. Either ${words.remove('clamped')}, or set the run up by hand`
      : planner.obstacle?.(point)
    if (cause) return refusal(point, cause)
    let seconds = 0
    for (let i = 0; i < size; i++) {
      const place = size > 1 ? (2 * i) / (size - 1) - 1 : 0
      const chosen = choicesAt(planner, { place, seconds: USUAL_SECONDS / size, isGiven }, taking)
      const planned = taking(chosen)
      if (!(planned.end <= LATEST_TIME))
        return refusal(
          point,
          `the motion is so slow that the run would have to pass t = ${formatNumber(LATEST_TIME)}. Raise δ, or move θ`,
        )
      if (!(planner.scatter(planned) < Infinity))
        return refusal(
          point,
          'nothing sets the oscillator in motion. Leave the kick or the drive to be chosen',
        )
      if (simulates(experiment) && !isGiven('trajectories') && !isGiven('end')) seconds += secondsOf(planned)
      rows.push(inSections(chosen))
    }
    if (seconds > MOST_SECONDS) {
      const cause = `the motion is so slow that the least run takes about ${formatDuration(seconds)} of one core`
      return refusal(
        point,
        `${cause}. To run it all the same, set ${words.parameter('trajectories')} to ${GROUPS}`,
      )
    }
  }
  return { ...experiment, planned: { for: askedFor(experiment), points: rows } }
}
