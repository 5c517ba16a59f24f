// Looks at C₁ after every step or event, for the first escape and for switches between the wells.
import { bondSum } from './oscillator'
import { ARRIVALS, ESCAPE_TIME, get, set, SIDE, spend, state, WELL } from './state'

/** Half of what ARRIVALS holds. The other half is for those that come before the kernel can hand control back. */
const MANY_ARRIVALS: i32 = 512

let arrivals: i32 = 0

/** Notes the lane and the time if N·C₁ is now beyond the switching threshold, and was not last on that side. */
export function watchSwitch(lane: i32, sum: f64, timeLeft: f64): void {
  if (abs(sum) < state().switchLevel || sum * get(SIDE, lane) > 0) return
  set(SIDE, lane, Math.sign(sum))
  set(ARRIVALS, 2 * arrivals, lane)
  set(ARRIVALS, 2 * arrivals + 1, state().until - timeLeft)
  if (++arrivals >= MANY_ARRIVALS) spend(Infinity)
}

/** How many arrivals were noted since the last call. */
export function takeArrivals(): i32 {
  const count = arrivals
  arrivals = 0
  return count
}

// @inline
export function watch(lane: i32, timeLeft: f64): void {
  const sum = bondSum(lane)
  if (abs(sum) < state().watchLevel) return
  watchSwitch(lane, sum, timeLeft)
  if (abs(sum) < state().escapeLevel || get(WELL, lane) != 0) return
  set(WELL, lane, Math.sign(sum))
  set(ESCAPE_TIME, lane, state().until - timeLeft)
}

/** Whether N·C₁ of a single ring must change by more than this before there can be anything to see. */
// @inline
export function isUneventful(change: f64): bool {
  const sum = bondSum(0)
  const side = get(SIDE, 0)
  const canEscape = get(WELL, 0) == 0 && abs(sum) + change >= state().escapeLevel
  return !canEscape && (side == 0 ? abs(sum) : -side * sum) + change < state().switchLevel
}
