import { startNotes } from '../../experiment/start'
import { NoiseEvolution } from '../noise/evolution'
import type { Theory } from '../theory'

/** The first order in 1/N about the macroscopic solution: Gaussian fluctuations, and the shift that they give the mean. */
export const linearNoise: Theory = {
  caveats: (point) => [
    startNotes(point).length > 0 &&
      'This is the spread within one well. That of a simulation from both also holds the distance between them: to compare the two, start in the "positive" or the "negative" well.',
  ],
  at: (point) => ({ solver: (recording, saved) => new NoiseEvolution(point, recording, saved) }),
}
