// Modes have no positions. So the first trajectory drives a short ring of real spins, which does not act back on
// it, and behaves as a stretch of a much longer ring does.
import { poisson } from '../poisson'
import { draw, uniform } from '../random'
import { spend, state } from '../state'
import { PICTURE, PICTURE_STREAM } from './groups'

const MOST_BONDS: u64 = 512
/** A byte for each bond: 1 at a wall. */
const BONDS: usize = PICTURE + 64
const LIMITS: usize = PICTURE + 32

@unmanaged
class Picture {
  /** 0 in all trajectories but the first. */
  bonds: u32
  /** The longest time for which it may be moved at one γ. */
  longest: f64
  /** The time by which it lags behind, and the integral over that time of the creation rate. */
  lag: f64
  creation: f64
}

// @inline
export function picture(): Picture {
  return changetype<Picture>(PICTURE)
}

export function startPicture(wanted: bool, r: f64): void {
  const p = picture()
  p.bonds = wanted ? <u32>min(state().spins, MOST_BONDS) : 0
  p.longest = wanted ? min(0.25, 1 / state().delta) : Infinity
  p.lag = p.creation = 0
  let parity = 0
  for (let bond: u32 = 0; bond < p.bonds; bond++) {
    const wall = bond + 1 < p.bonds ? <i32>(uniform(PICTURE_STREAM) < (1 - r) / 2) : parity
    store<u8>(bond, wall, BONDS)
    parity ^= wall
  }
}

// @inline
function attempt(bits: u64, bonds: u32): void {
  const left = <u32>(((bits >> 32) * bonds) >> 32)
  const right = select<u32>(0, left + 1, left + 1 == bonds)
  const a = <u32>load<u8>(left, BONDS)
  const b = <u32>load<u8>(right, BONDS)
  const flip = <u32>(<u64>(<u32>bits) < load<u64>(8 * (a + b), LIMITS))
  store<u8>(left, a ^ flip, BONDS)
  store<u8>(right, b ^ flip, BONDS)
}

export function updatePicture(): void {
  const p = picture()
  if (p.lag == 0) return
  const creation = <u64>(min(1, max(0, p.creation / p.lag)) * 4294967296)
  store<u64>(LIMITS, creation)
  store<u64>(LIMITS, 0x80000000, 8)
  store<u64>(LIMITS, 0x100000000 - creation, 16)
  const attempts = poisson(PICTURE_STREAM, state().delta * p.lag * p.bonds)
  for (let left = attempts; left > 0; left -= 2) {
    const bits = draw(PICTURE_STREAM)
    attempt(i64x2.extract_lane(bits, 0), p.bonds)
    if (left > 1) attempt(i64x2.extract_lane(bits, 1), p.bonds)
  }
  spend(50 + 3 * <f64>attempts)
  p.lag = p.creation = 0
}

/** Lets some time pass at a mean creation rate (1 − γ)/2. */
export function drivePicture(creation: f64, span: f64): void {
  const p = picture()
  p.lag += span
  p.creation += creation * span
  if (p.lag > p.longest / 2) updatePicture()
}

export function wallAt(bond: i32): i32 {
  return load<u8>(bond, BONDS)
}
