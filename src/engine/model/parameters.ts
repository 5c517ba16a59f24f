import { numberIn } from '../experiment/field'
import { LIMITS } from '../experiment/limits'

/** The numbers that a sweep or a case may set, with the section that each belongs to. */
export const PARAMETERS = {
  theta: { section: 'model', values: numberIn({ min: 1e-6, max: 1e9 }) },
  delta: { section: 'model', values: numberIn({ min: 1e-9, max: 1e9 }) },
  x0: { section: 'initial', values: numberIn({ min: -1e9, max: 1e9 }) },
  v0: { section: 'initial', values: numberIn({ min: -1e9, max: 1e9 }) },
  r: { section: 'initial', values: numberIn({ min: -1, max: 1 }) },
  end: { section: 'time', values: numberIn({ min: 1e-15, max: 1e12 }) },
  spins: { section: 'stochastic', values: numberIn({ min: 3, max: LIMITS.spins, integer: true }) },
  trajectories: {
    section: 'stochastic',
    values: numberIn({ min: 1, max: LIMITS.trajectories, integer: true }),
  },
  step: { section: 'stochastic', values: numberIn({ min: 1e-12, max: 1 }) },
} as const

export type SweepKey = keyof typeof PARAMETERS

export type SweepValues = Partial<Record<SweepKey, number>>

export const SWEEP_KEYS = Object.keys(PARAMETERS) as SweepKey[]
