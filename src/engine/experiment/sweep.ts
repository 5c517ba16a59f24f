import { MEASURES } from '../model/measures'
import {
  PARAMETERS,
  pathOf,
  SWEEP_KEYS,
  PARAMETER_NAMES,
  type ParameterName,
  type ParameterValues,
  type SweepKey,
  type CaseValues,
} from '../model/parameters'
import { reproducible } from '../rounding'
import { allowedValues } from './field'
import type { Choices, Experiment } from './schema'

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
    return vanishes ? 0 : reproducible(value)
  })
}

/** Those of the user's sweep and cases. A measure may make several of each. */
export function countGiven(experiment: Experiment): number {
  const size = (axis: Axis) => (Array.isArray(axis) ? axis.length : axis.count)
  return axes(experiment).reduce((total, [, axis]) => total * size(axis), experiment.cases?.length ?? 1)
}

export function countPoints(experiment: Experiment): number {
  return experiment.planned?.points.length ?? countGiven(experiment)
}

/** What the experiment's measure sweeps of its own accord. Its values may differ from point to point. */
function plannedKey(experiment: Experiment): SweepKey | undefined {
  const { measure } = experiment
  return measure && countPoints(experiment) > countGiven(experiment) ? MEASURES[measure].sweeps : undefined
}

/** The parameters that a sweep or a case sets, in the order of the CSV's first columns. */
export function sweptKeys(experiment: Experiment): SweepKey[] {
  const { sweep, cases = [] } = experiment
  const planned = plannedKey(experiment)
  return SWEEP_KEYS.filter(
    (key) => sweep?.[key] || key === planned || cases.some((values) => values[key] !== undefined),
  )
}

/** What the experiment's own section says, which a sweep or a case may replace. */
export function givenValue(experiment: Choices, name: ParameterName): unknown {
  const [section, key] = pathOf(name)
  return experiment[section]?.[key]
}

/** The parameters that have a value in these tables. */
export function valuesIn(tables: Choices = {}): Partial<ParameterValues> {
  const entries = PARAMETER_NAMES.map((name) => [name, givenValue(tables, name)])
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

/** The values that the experiment's measure chose for a parameter, at the points where it chose one. */
export function chosenValues({ planned }: Experiment, name: ParameterName): unknown[] {
  return (
    planned?.points.map((choices) => givenValue(choices, name)).filter((value) => value !== undefined) ?? []
  )
}

/** Whether a parameter is swept or planned, or is given and is not its default. */
export function isSet(experiment: Experiment, name: ParameterName): boolean {
  const swept: ParameterName[] = sweptKeys(experiment)
  const value = givenValue(experiment, name)
  // r = 0 is a choice, since other keys may stand instead of it. A force of 0 is none.
  const neutral = PARAMETERS[name].expert ? PARAMETERS[name].implied : undefined
  return (
    swept.includes(name) ||
    chosenValues(experiment, name).length > 0 ||
    (value !== undefined && value !== (PARAMETERS[name].default ?? neutral))
  )
}

/** Each case with every combination of the sweep. The last parameter changes fastest, and a measure's own faster still. */
export function combinations(experiment: Experiment): CaseValues[] {
  const given = axes(experiment).reduce<CaseValues[]>(
    (rows, [key, axis]) => {
      const values = axisValues(key, axis)
      return rows.flatMap((row) => values.map((value) => ({ ...row, [key]: value })))
    },
    experiment.cases ?? [{}],
  )
  const [key, rows = []] = [plannedKey(experiment), experiment.planned?.points]
  if (!key) return given
  return rows.map((row, i) => ({
    ...given[Math.floor((i * given.length) / rows.length)],
    [key]: givenValue(row, key),
  }))
}
