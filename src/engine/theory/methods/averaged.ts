import type { Equations } from '../equations'
import { centreOf, oscillationOf } from '../oscillator'
import { phaseAverage } from '../phase-average'
import { needsSlowSpins, type Theory } from '../theory'

/** Result 1, (b5a) and (b5b): the spins feel γ averaged over one period. The error is O(δ). */
export const averaged: Theory = {
  caveats: (point) => [needsSlowSpins(point)],
  at(point): Equations<'amplitude'> {
    const { initialAmplitude, observe } = oscillationOf(point)
    return {
      start: { amplitude: initialAmplitude },
      rates(state, rate) {
        const { gamma, drag } = phaseAverage(centreOf(state), state.amplitude, state.theta)
        rate.amplitude = -point.delta * (1 + state.c2) * drag
        rate.gamma = gamma
      },
      observe,
    }
  },
}
