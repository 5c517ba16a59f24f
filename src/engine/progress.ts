export interface Progress {
  /** Of the whole experiment's work, from 0 to 1. */
  fraction: number
  /** Absent until there is a rate to go by. */
  secondsLeft?: number
  /** Over all sweep points. */
  trajectories: { done: number; total: number }
}

/** A forecast of a run, made before it starts. */
export interface Estimate {
  seconds: number
  bytes: number
  /** Spins × δ × time, over all trajectories and sweep points. */
  updates: number
}
