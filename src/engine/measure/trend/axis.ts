// What a number is set against, across a sweep. A chart and a trend both ask here.
import type { Chart, NumberName, ViewName } from '../../experiment/charts'
import { loadingRate } from '../../experiment/force'
import { settingOf, type Point } from '../../experiment/point'
import { coolingOf } from '../../laws/cooling'
import { legendName, SWEEP_KEYS, type SweepKey } from '../../model/parameters'

export interface SweepAxis {
  /** In the table `trends`. */
  name: string
  label: string
  /** NaN for a point that has no place on it. */
  of(point: Point): number
  /** The parameters that it stands for, and the one that it is, if it is one. */
  keys: SweepKey[]
  key?: SweepKey
}

/** Axes that are no parameter. */
export const DERIVED_AXES: Partial<Record<NumberName, SweepAxis>> = {
  escape_force: {
    name: 'loading_rate',
    label: 'Rate of loading |df/dt|',
    of: loadingRate,
    keys: ['stretch', 'force'],
  },
  delay: {
    name: 'cooling_rate',
    label: 'Rate of cooling',
    of: (point) => coolingOf(point)?.rate ?? NaN,
    keys: ['stretch', 'theta'],
  },
}

/** The parameter that a view or a number takes if it is swept, or if no other is. */
const USUAL: Partial<Record<ViewName | NumberName, SweepKey>> = {
  'escape-median': 'spins',
  switching: 'spins',
  lifetimes: 'force',
  switching_rate: 'spins',
  gain: 'drive_frequency',
  phase: 'drive_frequency',
  frequency: 'theta',
  quality: 'theta',
}

/** A parameter that follows a schedule, or a step that was not set, has no place on its axis. */
export function axisAlong(key: SweepKey): SweepAxis {
  function of(point: Point): number {
    const value = settingOf(point, key)
    return typeof value === 'number' ? value : NaN
  }
  return { name: key, label: legendName(key), of, keys: [key], key }
}

/** Unless the chart or the number says otherwise, it is the parameter that takes most values among the points. */
export function axisOf(chart: Chart, number: NumberName, places: { point: Point }[]): SweepAxis | undefined {
  const points = places.map(({ point }) => point)
  const usual = USUAL[chart.view] ?? USUAL[number]
  const countOf = (key: SweepKey) => new Set(points.map(axisAlong(key).of)).size
  // A measure plans some values for each point, which then only follow what was swept.
  const isSwept = (key: SweepKey) => Number(points.some(({ values }) => key in values))
  const [busiest] = SWEEP_KEYS.filter((key) => countOf(key) > 1).sort(
    (a, b) => isSwept(b) - isSwept(a) || countOf(b) - countOf(a),
  )
  const key = chart.against ?? (usual && countOf(usual) > 1 ? usual : (busiest ?? usual))
  return DERIVED_AXES[number] ?? (key && axisAlong(key))
}
