/** Sizes past which input is refused before anything is allocated. */
export const LIMITS = {
  /** One bit a spin must fit in the 4 GiB that WebAssembly can address. */
  spins: 3e10,
  /** The same, at the 128 bits a spin of one batch. */
  multispinSpins: 2e8,
  trajectories: 1e8,
  samples: 5e6,
  points: 10_000,
  keep: 1000,
  schedulePoints: 10_000,
  correlations: 100_000,
  profileTimes: 64,
  profileLength: 1024,
  snapshots: 1001,
  /** All the arrays of one experiment's results. */
  resultBytes: 2 * 2 ** 30,
} as const
