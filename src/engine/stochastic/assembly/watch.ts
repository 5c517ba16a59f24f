// Looks at C₁ as it changes, for the first escape and for switches between the wells.
import { bondSum } from './oscillator'
import { ARRIVALS, ESCAPE_TIME, get, set, SIDE, spend, state, WELL } from './state'

/** Half of what ARRIVALS holds. The other half is for those that come before the kernel can hand control back. */
const MANY_ARRIVALS: i32 = 512

let arrivals: i32 = 0

/** Notes what it means that a lane's N·C₁ has this value, so long before the leg's end. */
export function watchSum(lane: i32, sum: f64, timeLeft: f64): void {
  const s = state()
  if (abs(sum) >= s.escapeLevel && get(WELL, lane) == 0) {
    set(WELL, lane, Math.sign(sum))
    set(ESCAPE_TIME, lane, s.until - timeLeft)
  }
  if (abs(sum) < s.switchLevel || sum * get(SIDE, lane) > 0) return
  set(SIDE, lane, Math.sign(sum))
  set(ARRIVALS, 2 * arrivals, lane)
  set(ARRIVALS, 2 * arrivals + 1, s.until - timeLeft)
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
  if (abs(bondSum(lane)) >= state().watchLevel) watchSum(lane, bondSum(lane), timeLeft)
}

/** Whether the splitting must look at C₁ within its steps. */
// @inline
export function watchesWithin(): bool {
  return state().watchLevel < Infinity && state().revision > 1
}

/** The first value of N·C₁ on a side, 1 or −1, at which there is something to note. N·C₁ is N less a multiple of 4. */
// @inline
export function nextLevel(lane: i32, side: f64): f64 {
  const s = state()
  const level = min(
    get(WELL, lane) == 0 ? s.escapeLevel : Infinity,
    get(SIDE, lane) == side ? Infinity : s.switchLevel,
  )
  const remainder = side * <f64>((<i32>s.spins) & 3)
  return side * (4 * ceil((ceil(level) - remainder) / 4) + remainder)
}

/** The fewest flips after which there can be something to note. */
export function flipsToLevel(lane: i32): f64 {
  return min(nextLevel(lane, 1) - bondSum(lane), bondSum(lane) - nextLevel(lane, -1)) / 4
}
