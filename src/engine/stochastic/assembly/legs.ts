// Takes a kernel through a table of legs, which ../driver.ts writes, and takes the samples on the way.
import { beginLeg, observeC2, runLeg } from './current-kernel'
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

/** SAMPLES has an array of 1024 numbers for each observable of MEASURED in engine/model/observables.ts. */
export const MEASURED: i32 = 4
const ARRAY_BYTES: usize = 8192

// @inline
function writeSample(at: usize): void {
  const lanes = state().lanes
  for (let lane = 0; lane < lanes; lane++) {
    set(at, lane, get(X, lane))
    set(at + ARRAY_BYTES, lane, get(V, lane))
    set(at + 2 * ARRAY_BYTES, lane, bondSum(lane) / <f64>(<i64>state().spins))
    set(at + 3 * ARRAY_BYTES, lane, get(C2, lane))
  }
  spend(30 * lanes)
}

// @inline
function legAt(index: i32): Leg {
  return changetype<Leg>(LEGS + offsetof<Leg>() * index)
}

/** Works for a few milliseconds at most, or one step, and returns how many legs it has finished. */
export function run(count: i32): i32 {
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
      beginLeg()
    }
    if (s.inLeg && !runLeg()) return index
    s.inLeg = false
    s.timeLeft = 0
    if (legAt(index + 1).samplesBefore > leg.samplesBefore) {
      observeC2()
      writeSample(SAMPLES + 8 * s.lanes * <i32>leg.samplesBefore)
    }
  }
  return count
}
