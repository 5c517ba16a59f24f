import type { Warning } from '../measure/warning'
import type { Series } from '../result'
import { KERNEL_NAMES, KERNELS } from './kernels'

/** What to say wherever the C₂ of a simulation's kept trajectories is shown, if its kernel has no real spins. */
export function keptC2Warning({ provenance: { algorithm }, ensemble }: Series): Warning | undefined {
  const name = KERNEL_NAMES.find((known) => known === algorithm)
  if (!name || KERNELS[name].realSpins || !ensemble?.kept) return undefined
  const cause = `Under the algorithm ${name}, one trajectory’s C₂ has the right mean, but not the spread of a real ring’s.`
  return { kind: 'no-real-spins', cause, remedy: { set: { algorithm: 'auto' } } }
}
