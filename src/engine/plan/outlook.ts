// What a measure has chosen, and what its run will fall short of. Both are said before it starts.
import { formatNumber } from '../experiment/field'
import { pointsOf, type Point } from '../experiment/point'
import type { Experiment } from '../experiment/schema'
import { chosenValues, givenValue, isSet } from '../experiment/sweep'
import type { Words } from '../experiment/words'
import { formatDuration } from '../format'
import { gatherWarnings, warningsAmong, type Caution, type Warning } from '../measure/warning'
import { simulates, SIMULATION } from '../model/methods'
import { PARAMETER_NAMES, type ParameterName } from '../model/parameters'
import { describePoint } from '../remarks'
import { rounded } from '../rounding'
import { secondsOf, trajectoriesFor } from './cost'
import { PLANNERS } from './index'
import { AIM } from './planner'

function shortfall(point: Point, scatter: number): Warning | undefined {
  const error = scatter / Math.sqrt(point.trajectories)
  if (error < 2 * AIM) return undefined
  const trajectories = trajectoriesFor(scatter)
  const time = formatDuration(secondsOf({ ...point, trajectories }))
  return {
    kind: 'quick-plan',
    cause: `To stay quick, this run will have an error of about ${rounded(100 * error, 1)}%. An error of 1 to 2% takes about ${time} of one core.`,
    remedy: { set: { trajectories } },
  }
}

export function outlookOf(experiment: Experiment, words: Words): Caution[] {
  if (!experiment.measure || !simulates(experiment)) return []
  const planner = PLANNERS[experiment.measure]
  const isCountFree = !isSet({ ...experiment, planned: undefined }, 'trajectories')
  return gatherWarnings(
    pointsOf(experiment).map((point) => ({
      source: planner,
      method: SIMULATION,
      index: point.index,
      place: describePoint(point, words),
      warnings: warningsAmong(
        isCountFree && shortfall(point, planner.scatter(point)),
        planner.caveat?.(point),
      ),
    })),
  )
}

/** Each parameter that the measure chose, with its value or the range of its values. */
export function choicesOf(experiment: Experiment): Map<ParameterName, string> {
  const entries = PARAMETER_NAMES.flatMap((name): [ParameterName, string][] => {
    const values =
      givenValue(experiment, name) === undefined ? [...new Set(chosenValues(experiment, name))] : []
    if (values.length === 0) return []
    if (typeof values[0] !== 'number') return [[name, values.join(' or ')]]
    const ends = [Math.min, Math.max].map((end) => formatNumber(rounded(end(...(values as number[])), 6)))
    return [[name, [...new Set(ends)].join(' to ')]]
  })
  return new Map(entries)
}
