import {
  PARAMETERS,
  pathOf,
  SWEEP_KEYS,
  type ParameterName,
  type SweepKey,
  type CaseValues,
} from '../model/parameters'
import { allowedValues } from './field'
import type { Experiment } from './schema'

type Axis = NonNullable<NonNullable<Experiment['sweep']>[SweepKey]>

function axes(experiment: Experiment): [SweepKey, Axis][] {
  return SWEEP_KEYS.flatMap((key): [SweepKey, Axis][] => {
    const axis = experiment.sweep?.[key]
    return axis ? [[key, axis]] : []
  })
}

function axisValues(key: SweepKey, axis: Axis): number[] {
  if (Array.isArray(axis)) return axis
  const { from, to, count, scale } = axis
  return Array.from({ length: count }, (_, i) => {
    if (i === 0) return from
    if (i === count - 1) return to
    const part = i / (count - 1)
    const value =
      scale === 'log' ? from * (to / from) ** part : (from * (count - 1 - i) + to * i) / (count - 1)
    if (allowedValues.get(PARAMETERS[key].values)?.range?.integer) return Math.round(value)
    // Rounding gives 0.6 for 0.6000000000000001, and hides the last bit of a power, which varies by runtime.
    const vanishes = scale !== 'log' && Math.abs(value) < 1e-14 * Math.abs(to - from)
    return vanishes ? 0 : Number(value.toPrecision(13))
  })
}

/** The parameters that a sweep or a case sets, in the order of the CSV's first columns. */
export function sweptKeys(experiment: Experiment): SweepKey[] {
  const { sweep, cases = [] } = experiment
  return SWEEP_KEYS.filter((key) => sweep?.[key] || cases.some((values) => values[key] !== undefined))
}

/** What the experiment's own section says, which a sweep or a case may replace. */
export function givenValue(experiment: Experiment, name: ParameterName): unknown {
  const [section, key] = pathOf(name)
  return (experiment[section] as Record<string, unknown>)[key]
}

/** Whether a parameter is swept, or is given and is not its default. */
export function isSet(experiment: Experiment, name: ParameterName): boolean {
  const swept: ParameterName[] = sweptKeys(experiment)
  const value = givenValue(experiment, name)
  // r = 0 is a choice, since other keys may stand instead of it. A force of 0 is none.
  const neutral = PARAMETERS[name].expert ? PARAMETERS[name].implied : undefined
  return swept.includes(name) || (value !== undefined && value !== (PARAMETERS[name].default ?? neutral))
}

export function countPoints(experiment: Experiment): number {
  const size = (axis: Axis) => (Array.isArray(axis) ? axis.length : axis.count)
  return axes(experiment).reduce((total, [, axis]) => total * size(axis), experiment.cases?.length ?? 1)
}

/** Each case with every combination of the sweep, the last parameter changing fastest. */
export function combinations(experiment: Experiment): CaseValues[] {
  return axes(experiment).reduce<CaseValues[]>(
    (rows, [key, axis]) => {
      const values = axisValues(key, axis)
      return rows.flatMap((row) => values.map((value) => ({ ...row, [key]: value })))
    },
    experiment.cases ?? [{}],
  )
}
