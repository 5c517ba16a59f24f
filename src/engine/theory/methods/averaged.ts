import type { Equations } from '../equations'
import { evolve } from '../evolve'
import { oscillationOf } from '../oscillation'
import { phaseAverage } from '../phase-average'
import { needsSlowSpins, type Theory } from '../theory'

/** Result 1, (b5a) and (b5b): the spins feel γ averaged over one period. The error is O(δ). */
export const averaged: Theory = {
  caveats: (point) => [needsSlowSpins(point)],
  solve(point, recording) {
    const oscillation = oscillationOf(point)
    const equations: Equations = {
      start: [oscillation.initialAmplitude, 0],
      rates({ first: amplitude, c1, c2, theta }, rate) {
        const { gamma, drag } = phaseAverage(c1, amplitude, theta)
        rate.first = -point.delta * (1 + c2) * drag
        rate.gamma = gamma
      },
      observe: (t, { first: amplitude, c1, c2 }) => oscillation.at(t, amplitude, c1, c2),
    }
    evolve(point, equations, recording)
  },
}
