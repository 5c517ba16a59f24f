// Takes a kernel through a table of legs, which ../driver.ts writes, and takes the samples on the way.
import { bondSum } from './oscillator'
import { C2, get, isTimeToYield, LEGS, SAMPLES, set, spend, state, V, X } from './state'

/** A stretch of time over which θ is linear. */
@unmanaged
class Leg {
  from: f64
  to: f64
  thetaFrom: f64
  thetaTo: f64
  /** The samples taken before it, from the table's start. If the next entry has more, it ends at a sample. */
  samplesBefore: f64
}

/** A sample has this many values for each lane, in the order of MEASURED in engine/model/observables.ts. */
export const MEASURED: i32 = 4

// @inline
function writeSample(at: usize): void {
  const lanes = state().lanes
  for (let lane = 0; lane < lanes; lane++) {
    set(at, lane, get(X, lane))
    set(at, lanes + lane, get(V, lane))
    set(at, 2 * lanes + lane, bondSum(lane) / <f64>(<i64>state().spins))
    set(at, 3 * lanes + lane, get(C2, lane))
  }
  spend(50 * lanes)
}

// @inline
function legAt(index: i32): Leg {
  return changetype<Leg>(LEGS + offsetof<Leg>() * index)
}

/**
 * Works for a few milliseconds at most, or one step, and returns how many legs it has finished.
 * `begin` prepares a leg, `run` says whether it has reached the leg's end, and `observe` sets each lane's C₂.
 */
// @inline
export function followLegs(count: i32, begin: () => void, run: () => bool, observe: () => void): i32 {
  const s = state()
  for (let index = 0; index < count; index++) {
    if (isTimeToYield()) return index
    const leg = legAt(index)
    if (!s.inLeg && leg.to > leg.from) {
      s.inLeg = true
      s.until = leg.to
      s.timeLeft = leg.to - leg.from
      s.theta = leg.thetaTo
      s.coldness = 1 / leg.thetaTo
      s.slope = (leg.thetaTo - leg.thetaFrom) / s.timeLeft
      begin()
    }
    if (s.inLeg && !run()) return index
    s.inLeg = false
    s.timeLeft = 0
    if (legAt(index + 1).samplesBefore > leg.samplesBefore) {
      observe()
      writeSample(SAMPLES + 8 * MEASURED * s.lanes * <i32>leg.samplesBefore)
    }
  }
  return count
}
