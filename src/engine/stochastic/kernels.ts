import type { Algorithm } from '../model/parameters'

export type KernelName = Exclude<Algorithm, 'auto'>

export interface KernelInfo {
  /** Its number in assembly/index.ts. */
  id: number
  /** Whether it takes time steps, and so has a step error. */
  stepped: boolean
  /** The most trajectories that it runs at once. More than one are correlated. */
  lanes: number
}

/** The conformance suite runs over this table. */
export const KERNELS: Record<KernelName, KernelInfo> = {
  exact: { id: 0, stepped: false, lanes: 1 },
  split: { id: 1, stepped: true, lanes: 1 },
  multispin: { id: 2, stepped: true, lanes: 128 },
}
