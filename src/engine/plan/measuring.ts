import { chartsOf } from '../experiment/charts'
import { checkExperiment, parseExperiment } from '../experiment/parse'
import type { Experiment } from '../experiment/schema'
import { MEASURES, type MeasureName } from '../model/measures'
import type { SectionName } from '../model/parameters'

/** A new experiment that measures this. */
export function newMeasurement(measure: MeasureName): Experiment {
  const { label, starter } = MEASURES[measure]
  const { spins, ...model } = starter
  return parseExperiment({ title: label, measure, model, stochastic: { spins } })
}

/**
 * The experiment with another measure, and without the settings that this plans. It keeps its θ, δ, constant force
 * and N, unless the question has no answer there.
 */
export function measuring(experiment: Experiment, measure: MeasureName): Experiment {
  const { title, notes, charts, model, stochastic, sweep } = experiment
  const constant = (value: unknown) => (typeof value === 'number' ? value : undefined)
  const { starter } = MEASURES[measure]
  const { theta, delta, force, spins } = sweep ?? {}
  const kept = {
    title,
    notes,
    charts,
    measure,
    model: {
      theta: constant(model.theta) ?? (theta ? undefined : starter.theta),
      delta: model.delta ?? (delta ? undefined : starter.delta),
      force: constant(model.force),
    },
    stochastic: { spins: stochastic.spins, seed: stochastic.seed },
    sweep: (theta ?? delta ?? force ?? spins) && { theta, delta, force, spins },
  }
  // The round trip drops the keys that are undefined.
  const { experiment: found } = checkExperiment(JSON.parse(JSON.stringify(kept)))
  return found ?? { ...newMeasurement(measure), title, notes, charts }
}

/** The experiment without its measure, set up as that set up its first point. */
export function byHand(experiment: Experiment): Experiment {
  const { measure, planned, ...rest } = experiment
  const tables = Object.entries(planned?.points[0] ?? {}).map(([section, chosen]) => [
    section,
    { ...chosen, ...rest[section as SectionName] },
  ])
  return (
    checkExperiment({ ...rest, ...Object.fromEntries(tables), charts: chartsOf(experiment) }).experiment ??
    experiment
  )
}
