import { startsInBothWells } from '../../experiment/start'
import { NoiseEvolution } from '../noise/evolution'
import { caveat, inOneWell, type Theory } from '../theory'

/** The first order in 1/N about the macroscopic solution: Gaussian fluctuations, and the shift that they give the mean. */
export const linearNoise: Theory = {
  caveats: (point) => [
    startsInBothWells(point) &&
      caveat(
        'spread-in-well',
        'This is the spread within one well. That of a simulation from both also holds the distance between them.',
        inOneWell(point),
      ),
  ],
  at: (point) => ({ solver: (recording, saved) => new NoiseEvolution(point, recording, saved) }),
}
