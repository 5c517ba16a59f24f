import type { SweepKey } from '../../engine/model/parameters'
import { expandPoints } from '../../engine/experiment/point'
import { valueRange } from '../../engine/experiment/schedule'
import type { Experiment } from '../../engine/experiment/schema'

/** Longer tables are edited as TOML: the form shows their first rows. */
export const MOST_ROWS = 100

export const SCHEDULES = ['Quench', 'Ramp', 'Cycle'] as const

/** A schedule to start from, which crosses the critical temperature and spans the experiment. */
export function schedulePreset(kind: (typeof SCHEDULES)[number], experiment: Experiment): [number, number][] {
  const [{ theta, end }] = expandPoints(experiment)
  const { lowest, highest } = valueRange(theta)
  const cold = lowest < 1 ? lowest : 0.5
  const hot = highest > 1 ? highest : 1.5
  const shapes = { Quench: [0, 1 / 4, 1 / 4], Ramp: [0, 1], Cycle: [0, 1 / 2, 1] }
  const thetas = { Quench: [hot, hot, cold], Ramp: [hot, cold], Cycle: [hot, cold, hot] }
  return shapes[kind].map((part, i) => [part * end, thetas[kind][i]])
}

/** The value that a parameter has now, for a new case. */
export function presentValue(key: SweepKey, experiment: Experiment): number {
  const value = expandPoints(experiment)[0][key] ?? 0.1
  return Array.isArray(value) ? value[0][1] : value
}

const AXES: Record<SweepKey, object> = {
  theta: { from: 0.3, to: 1.2, count: 4 },
  delta: { from: 0.01, to: 1, count: 3, scale: 'log' },
  x0: { from: 0.1, to: 0.5, count: 3 },
  v0: { from: 0, to: 0.2, count: 3 },
  r: { from: 0, to: 0.8, count: 3 },
  end: { from: 100, to: 300, count: 3 },
  spins: { from: 1e3, to: 1e5, count: 3, scale: 'log' },
  trajectories: { from: 10, to: 1000, count: 3, scale: 'log' },
  step: { from: 0.025, to: 0.1, count: 3, scale: 'log' },
}

export function axisPreset(key: SweepKey): object {
  return AXES[key]
}
