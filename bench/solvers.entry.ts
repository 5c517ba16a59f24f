// What solvers.mjs needs of the engine, bundled as the workers have it.
export { parseExperiment } from '../src/engine/experiment/parse'
export { expandPoints } from '../src/engine/experiment/point'
export { solveTheory } from '../src/engine/theory/registry'
export { theorySeconds } from '../src/engine/theory/cost'
export { simulate } from '../src/engine/stochastic/simulate'
