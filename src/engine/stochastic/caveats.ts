import type { Series } from '../result'
import { KERNEL_NAMES, KERNELS } from '../stochastic/kernels'

/** What to say wherever the C₂ of a simulation's kept trajectories is shown, if its kernel has no real spins. */
export function keptC2Caveat({ provenance: { algorithm }, ensemble }: Series): string | undefined {
  const name = KERNEL_NAMES.find((known) => known === algorithm)
  if (!name || KERNELS[name].realSpins || !ensemble?.kept) return undefined
  return `Under the algorithm ${name}, one trajectory’s C₂ has the right mean, but not the spread of a real ring’s.`
}
