// Takes a kernel through a table of legs, which ../driver.ts writes, and takes the samples on the way.
import { beginLeg, observeC2, runLeg } from './current-kernel'
import { bondSum, energyOf, forceBefore, setForce } from './oscillator'
import {
  C2,
  FIRST_ENERGY,
  get,
  isTimeToYield,
  LEGS,
  SAMPLES,
  set,
  SIDE,
  spend,
  state,
  TICKS,
  V,
  WORK,
  X,
} from './state'

/** A stretch of time over which θ and the scheduled force are linear. */
@unmanaged
class Leg {
  from: f64
  to: f64
  thetaFrom: f64
  thetaTo: f64
  forceFrom: f64
  forceTo: f64
  /** After any jump at the leg's end. */
  forceAfter: f64
  /** The samples taken before it, from the table's start. If the next entry has more, it ends at a sample. */
  samplesBefore: f64
  /** The same for the ticks of the gatherers' clocks. */
  ticksBefore: f64
}

/** SAMPLES has an array of 1024 numbers for each observable of MEASURED in engine/model/observables.ts. */
export const MEASURED: i32 = 7
const ARRAY_BYTES: usize = 8192

// @inline
function writeSample(at: usize): void {
  const lanes = state().lanes
  for (let lane = 0; lane < lanes; lane++) {
    const x = get(X, lane)
    const v = get(V, lane)
    const c1 = bondSum(lane) / <f64>(<i64>state().spins)
    const energy = energyOf(x, v, c1)
    set(at, lane, x)
    set(at + ARRAY_BYTES, lane, v)
    set(at + 2 * ARRAY_BYTES, lane, c1)
    set(at + 3 * ARRAY_BYTES, lane, get(C2, lane))
    set(at + 4 * ARRAY_BYTES, lane, energy)
    set(at + 5 * ARRAY_BYTES, lane, get(WORK, lane))
    set(at + 6 * ARRAY_BYTES, lane, energy - get(FIRST_ENERGY, lane) - get(WORK, lane))
  }
  spend(30 * lanes)
}

/** The four numbers of TICK in engine/ensemble/totals.ts, for one lane after another. */
// @inline
function writeTick(at: usize): void {
  for (let lane = 0; lane < state().lanes; lane++) {
    set(at, 4 * lane, get(X, lane))
    set(at, 4 * lane + 1, bondSum(lane) / <f64>(<i64>state().spins))
    set(at, 4 * lane + 2, get(WORK, lane))
    set(at, 4 * lane + 3, get(SIDE, lane))
  }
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
      if (s.forceVaries) {
        s.forceTo = leg.forceTo
        s.forceSlope = (leg.forceTo - leg.forceFrom) / s.timeLeft
        s.forceChanges = s.forceSlope != 0 || s.drive != 0
      }
      beginLeg()
    }
    if (s.inLeg && !runLeg()) return index
    s.inLeg = false
    s.timeLeft = 0
    if (s.forceVaries) {
      s.forceTo = leg.forceAfter
      s.forceSlope = 0
      setForce(forceBefore(0))
    }
    if (legAt(index + 1).samplesBefore > leg.samplesBefore) {
      observeC2()
      writeSample(SAMPLES + 8 * s.lanes * <i32>leg.samplesBefore)
    }
    if (legAt(index + 1).ticksBefore > leg.ticksBefore) writeTick(TICKS + 32 * s.lanes * <i32>leg.ticksBefore)
  }
  return count
}
