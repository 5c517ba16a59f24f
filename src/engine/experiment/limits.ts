/** Sizes past which input is refused before anything is allocated. */
export const LIMITS = {
  /** Some algorithms have a lower limit: see KERNELS. */
  spins: 1e15,
  trajectories: 1e8,
  samples: 5e6,
  points: 10_000,
  keep: 1000,
  schedulePoints: 10_000,
  formulaLength: 1000,
  /** Of the schedule that is made of a formula, and of all those of an experiment. */
  formulaPoints: 30_000,
  allFormulaPoints: 2e6,
  correlations: 100_000,
  profileTimes: 64,
  profileLength: 1024,
  snapshots: 1001,
  /** All the arrays of one experiment's results. */
  resultBytes: 4 * 2 ** 30,
} as const
