import { parseExperiment } from '../../src/engine/experiment/parse'
import { expandPoints } from '../../src/engine/experiment/point'
import { sampleTimes } from '../../src/engine/experiment/samples'
import { simulate } from '../../src/engine/stochastic/simulate'
import { solveTheory } from '../../src/engine/theory/registry'

/** An experiment's points, computed in this thread. */
export function compute(input) {
  const experiment = parseExperiment(input)
  const points = expandPoints(experiment).map((point) => ({
    values: point.values,
    t: sampleTimes(point),
    series: experiment.methods.map((name) =>
      name === 'stochastic' ? simulate(point) : solveTheory(name, point),
    ),
  }))
  return { experiment, points }
}
