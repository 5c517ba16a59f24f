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

/** A schedule to start from, which spans the experiment. It keeps the `constant` that it replaces, where it can. */
export function schedulePreset(
  name: ScheduleKey,
  kind: (typeof SCHEDULES)[number],
  experiment: Experiment,
  constant?: number,
): [number, number][] {
  const [point] = expandPoints(experiment)
  const { lowest, highest } = valueRange(constant ?? point[name])
  const [usual, middle] = [PARAMETERS[name].schedule, middleOf(name)]
  const low = lowest < middle ? lowest : usual.low
  const high = highest > middle ? highest : usual.high
  // A cycle starts deep in a well and only just leaves it, so that x has not vanished by the time it returns.
  const [deep, beyond] = [Math.min(low, usual.low), middle + 0.4 * (usual.high - middle)]
  const shapes = { Quench: [0, 1 / 4, 1 / 4], Ramp: [0, 1], Cycle: [0, 1 / 2, 1] }
  const values = { Quench: [high, high, low], Ramp: [high, low], Cycle: [deep, beyond, deep] }
  return shapes[kind].map((part, i) => [part * point.end, values[kind][i]])
}

/** About 15 samples in a period. */
const LONGEST_INTERVAL = 0.4
const INTERVALS = [1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5]
/** Over all the points of a sweep. */
const MOST_INTERVALS = 1e6

/** A round number of samples that follows the oscillation up to the end, as far as that is affordable. */
export function samplesFor(experiment: Experiment): number {
  const points = expandPoints(experiment)
  const end = Math.max(...points.map((point) => point.end))
  const affordable = INTERVALS.filter((count, i) => i === 0 || count * points.length <= MOST_INTERVALS)
  return 1 + (affordable.find((count) => end / count <= LONGEST_INTERVAL) ?? Math.max(...affordable))
}

/** The value that a parameter has now, for a new case. */
export function presentValue(key: SweepKey, experiment: Experiment): number {
  const value = expandPoints(experiment)[0][key] ?? 0.1
  return Array.isArray(value) ? value[0][1] : value
}
