// The map of the shared memory. All that a trajectory's future depends on lies from STATE upwards,
// so a copy of those bytes is a checkpoint.

/** What the threads that share a chain all read. */
export const SHARED: usize = 0x10000
export const SCRATCH: usize = 0x18000
export const SCRATCH_BYTES: usize = 0x1000
const MOST_THREADS: i32 = 128
/** Scratch space for the leading thread alone. */
export const WORKSPACE: usize = SCRATCH + SCRATCH_BYTES * MOST_THREADS
/** The legs to follow, and the samples taken on the way: see legs.ts. */
export const LEGS: usize = WORKSPACE + 0x20000
export const SAMPLES: usize = LEGS + 0x10000
/** The table that equilibrium.ts draws from. */
export const EQUILIBRIUM: usize = SAMPLES + 0x10000
/** What the gatherers read at their ticks, and the arrivals of watch.ts. The driver takes both after each run. */
export const TICKS: usize = EQUILIBRIUM + 0x10000
export const ARRIVALS: usize = TICKS + 0xc000
export const STATE: usize = TICKS + 0x10000

/** The oscillators and the rings' states, as arrays of doubles with one entry for each lane. */
export const LANES: i32 = 128
export const X: usize = STATE + 512
export const V: usize = X + 8 * LANES
export const WALLS: usize = V + 8 * LANES
export const C2: usize = WALLS + 8 * LANES
export const ESCAPE_TIME: usize = C2 + 8 * LANES
export const WELL: usize = ESCAPE_TIME + 8 * LANES
/** The side, 1 or −1, on which C₁ was last beyond the switching threshold, or 0 if it has not yet been. */
export const SIDE: usize = WELL + 8 * LANES
export const WORK: usize = SIDE + 8 * LANES
export const FIRST_ENERGY: usize = WORK + 8 * LANES
/** The correlation r from which each lane's spins are drawn. */
export const FIRST_R: usize = FIRST_ENERGY + 8 * LANES

export const STREAM_BYTES: usize = 64
export const MAIN_STREAM: usize = FIRST_R + 8 * LANES
/** Each kernel keeps its own tables here. */
export const KERNEL: usize = MAIN_STREAM + STREAM_BYTES
export const BLOCK_STREAMS: usize = KERNEL + 0x10000

@unmanaged
export class State {
  spins: u64
  delta: f64
  longestStep: f64
  /** 2/N, by which each wall lowers C₁. */
  perWall: f64
  /** A trajectory has escaped once N·C₁ has fallen to the one or risen to the other. */
  escapeLow: f64
  escapeHigh: f64
  /** The same for being in a well, between which switches are counted, and the inner ones of the four. */
  switchLow: f64
  switchHigh: f64
  watchLow: f64
  watchHigh: f64
  watches: bool
  /** Set for the reactive flux: v0 is the scale of a speed that is drawn, and the escape ends the trajectory. */
  shoots: bool
  /** The splitting finishes a run as its revision did: see `holdForce`, `watchesWithin` and `startSmall`. */
  revision: i32
  /** Trajectories in this unit of work. */
  lanes: i32
  /** Bits from one bond to the next: 1, or 128 under multispin. */
  stride: i32
  blocks: i32
  /** The address of the bonds, a bit each, set at a wall. Bits past the last bond are 0. */
  chain: usize
  /** The address past the last byte in use. */
  end: usize

  // The start. In equilibrium, x0 and v0 are a kick.
  x0: f64
  v0: f64
  r: f64
  firstForce: f64
  /** The drive's amplitude and frequency. */
  drive: f64
  frequency: f64
  clamped: bool
  /** Whether the force changes at any time of the run, and whether it does within this leg. */
  forceVaries: bool
  forceChanges: bool
  /** The whole force that the oscillator feels now. */
  force: f64

  // The leg under way: θ and the scheduled force fall on lines that reach `theta` and `forceTo` at `until`.
  forceTo: f64
  forceSlope: f64
  inLeg: bool
  until: f64
  theta: f64
  slope: f64
  /** 1/θ, if the leg is flat. */
  coldness: f64
  timeLeft: f64
  stepsLeft: f64
  step: f64
  halfCosine: f64
  halfSine: f64
}

// @inline
export function state(): State {
  return changetype<State>(STATE)
}

// @inline
export function get(array: usize, lane: i32): f64 {
  return load<f64>(array + 8 * <usize>lane)
}

// @inline
export function set(array: usize, lane: i32, value: f64): void {
  store<f64>(array + 8 * <usize>lane, value)
}

// Work is counted in rough nanoseconds. It decides only when a kernel hands control back.
let work: f64 = 0

// @inline
export function spend(nanoseconds: f64): void {
  work += nanoseconds
}

// @inline
export function isTimeToYield(): bool {
  if (work < 2e6) return false
  work = 0
  return true
}
