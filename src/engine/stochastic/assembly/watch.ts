// Looks at C₁ as it changes, for the first escape and for switches between the wells.
import { bondSum } from './oscillator'
import { ARRIVALS, ESCAPE_TIME, get, set, SIDE, spend, state, WELL } from './state'

/** Half of what ARRIVALS holds. The other half is for those that come before the kernel can hand control back. */
const MANY_ARRIVALS: i32 = 512

let arrivals: i32 = 0

/** N·C₁ at a threshold, less the rounding that could put it just past a whole number. */
function levelOf(threshold: f64): f64 {
  return threshold * <f64>state().spins * (1 - 1e-15)
}

export function setThresholds(escapeLow: f64, escapeHigh: f64, switchLow: f64, switchHigh: f64): void {
  const s = state()
  s.escapeLow = levelOf(escapeLow)
  s.escapeHigh = levelOf(escapeHigh)
  s.switchLow = levelOf(switchLow)
  s.switchHigh = levelOf(switchHigh)
  s.watchLow = max(s.escapeLow, s.switchLow)
  s.watchHigh = min(s.escapeHigh, s.switchHigh)
  s.watches = s.watchLow > -Infinity || s.watchHigh < Infinity
}

// @inline
function sideOf(sum: f64, low: f64, high: f64): f64 {
  return sum >= high ? 1 : sum <= low ? -1 : 0
}

/** Notes what it means that a lane's N·C₁ has this value, so long before the leg's end. */
export function watchSum(lane: i32, sum: f64, timeLeft: f64): void {
  const s = state()
  const well = sideOf(sum, s.escapeLow, s.escapeHigh)
  if (well != 0 && get(WELL, lane) == 0) {
    set(WELL, lane, well)
    set(ESCAPE_TIME, lane, s.until - timeLeft)
    if (s.shoots) spend(Infinity)
  }
  const side = sideOf(sum, s.switchLow, s.switchHigh)
  if (side == 0 || side == get(SIDE, lane)) return
  set(SIDE, lane, side)
  set(ARRIVALS, 2 * arrivals, side * (lane + 1))
  set(ARRIVALS, 2 * arrivals + 1, s.until - timeLeft)
  if (++arrivals >= MANY_ARRIVALS) spend(Infinity)
}

/** How many arrivals were noted since the last call. Each is its lane, from 1 and with the sign of its side, and its time. */
export function takeArrivals(): i32 {
  const count = arrivals
  arrivals = 0
  return count
}

// @inline
export function watch(lane: i32, timeLeft: f64): void {
  const sum = bondSum(lane)
  if (sum >= state().watchHigh || sum <= state().watchLow) watchSum(lane, sum, timeLeft)
}

/** Whether the splitting must look at C₁ within its steps. */
// @inline
export function watchesWithin(): bool {
  return state().watches && state().revision > 1
}

/** The first value of N·C₁ on a side, 1 or −1, at which there is something to note. N·C₁ is N less a multiple of 4. */
// @inline
export function nextLevel(lane: i32, side: f64): f64 {
  const s = state()
  const level = min(
    get(WELL, lane) != 0 ? Infinity : side > 0 ? s.escapeHigh : -s.escapeLow,
    get(SIDE, lane) == side ? Infinity : side > 0 ? s.switchHigh : -s.switchLow,
  )
  const remainder = side * <f64>((<i32>s.spins) & 3)
  return side * (4 * ceil((ceil(level) - remainder) / 4) + remainder)
}

/** The fewest flips after which there can be something to note. */
export function flipsToLevel(lane: i32): f64 {
  return min(nextLevel(lane, 1) - bondSum(lane), bondSum(lane) - nextLevel(lane, -1)) / 4
}
