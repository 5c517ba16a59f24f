import { PARAMETERS, type ScheduleKey, type SweepKey } from '../../engine/model/parameters'
import { expandPoints } from '../../engine/experiment/point'
import { valueRange } from '../../engine/experiment/schedule'
import type { Experiment } from '../../engine/experiment/schema'

/** Longer tables are edited as TOML: the form shows their first rows. */
export const MOST_ROWS = 100

export const SCHEDULES = ['Quench', 'Ramp', 'Cycle'] as const

/** The value that the form's schedules cross, such as the critical temperature. */
export function middleOf(name: ScheduleKey): number {
  const { low, high } = PARAMETERS[name].schedule
  return (low + high) / 2
}

/** A schedule to start from, which spans the experiment. */
export function schedulePreset(
  name: ScheduleKey,
  kind: (typeof SCHEDULES)[number],
  experiment: Experiment,
): [number, number][] {
  const [point] = expandPoints(experiment)
  const { lowest, highest } = valueRange(point[name])
  const low = lowest < middleOf(name) ? lowest : PARAMETERS[name].schedule.low
  const high = highest > middleOf(name) ? highest : PARAMETERS[name].schedule.high
  const shapes = { Quench: [0, 1 / 4, 1 / 4], Ramp: [0, 1], Cycle: [0, 1 / 2, 1] }
  const values = { Quench: [high, high, low], Ramp: [high, low], Cycle: [high, low, high] }
  return shapes[kind].map((part, i) => [part * point.end, values[kind][i]])
}

/** The value that a parameter has now, for a new case. */
export function presentValue(key: SweepKey, experiment: Experiment): number {
  const value = expandPoints(experiment)[0][key] ?? 0.1
  return Array.isArray(value) ? value[0][1] : value
}
