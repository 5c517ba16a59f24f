// The modes, counted in groups of nearly equal q, and where their numbers lie in memory.
import { KERNEL, STREAM_BYTES, WORKSPACE } from '../state'

export const MOST_GROUPS: i32 = 2048

@unmanaged
class Modes {
  groups: i32
  /** Whether events are taken one by one just now, and not many in a step. */
  single: bool
  /** The error allowed in the drift for each unit of time, on a ring with many walls. */
  tolerance: f64
  /** The least variance of the count of filled modes for which a normal draw may stand for many events. */
  leastVariance: f64
  /** The fewest events for which it is worth taking a step. */
  leastEvents: f64
  /** The address past the last group. */
  end: usize
  /** How many legs with a changing θ this trajectory has leapt over. */
  ramps: i32
}

// @inline
export function modes(): Modes {
  return changetype<Modes>(KERNEL)
}

/** Streams of their own keep the picture and the escapes from changing the trajectory. */
export const PICTURE_STREAM: usize = KERNEL + 64
export const ESCAPE_STREAM: usize = PICTURE_STREAM + STREAM_BYTES
// The regions of the other files in this folder.
export const PICTURE: usize = ESCAPE_STREAM + STREAM_BYTES
export const EVENTS: usize = PICTURE + 1024
export const CHANCES: usize = EVENTS + 128 + 32 * MOST_GROUPS
export const FORCING: usize = CHANCES + 8 * 2048
export const DRIFT: usize = FORCING + 128
export const PAIRS: usize = DRIFT + 0xc000

/** One step's random draws. quadrature.ts has the rest of the workspace. */
export const NOISE: usize = WORKSPACE + 56 * MOST_GROUPS

// Groups lie in pairs, so that one vector holds the same number of both. These are offsets within a pair.
export const COSINE: usize = 0
/** 2/N times the size. C₁ is the sum of weight × polarisation, and 1/N more on an odd ring. */
export const WEIGHT: usize = 16
/** 1 − 2 × the filled share, while steps are taken. */
export const POLARISATION: usize = 32
/** Two polarisations on the way through a step, and the slopes of four stages. */
export const TRIAL: usize = 48
export const SLOPES: usize = 80
/** 1/size, or 0 for an empty group. */
export const PER_MODE: usize = 144
export const SIZE: usize = 160
/** How many modes are filled, while events are taken one by one. */
export const FILLED: usize = 176
/** 1 + cos q and then 1 − cos q, of one group and then of the other. */
export const RATES: usize = 192
export const PAIR_BYTES: usize = 224

// @inline
export function groupAt(group: i32): usize {
  return PAIRS + PAIR_BYTES * <usize>(group >> 1) + 8 * <usize>(group & 1)
}

// @inline
export function ratesAt(group: i32): usize {
  return groupAt(group) + RATES + 8 * <usize>(group & 1)
}

// @inline
export function filledIn(at: usize): f64 {
  return modes().single
    ? load<f64>(at, FILLED)
    : 0.5 * load<f64>(at, SIZE) * (1 - load<f64>(at, POLARISATION))
}

export let noiseless = false

/** Lets tests follow the mean alone, whose distance from the macroscopic solution is this kernel's bias. */
export function dropNoise(): void {
  noiseless = true
}
