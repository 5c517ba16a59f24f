// Continuous time by thinning: spins are tried at the rate δ each, and the oscillator turns analytically
// from one attempt to the next. There is no step, and so no step error.
import { exponentials } from './elementary'
import { c1Of, coldnessBefore, creationRate, moveOn, restPosition } from './oscillator'
import { fill, scratch } from './random'
import { bitAt, layOutRing, pick, toggle } from './ring'
import { startRing } from './single-ring'
import { get, isTimeToYield, KERNEL, MAIN_STREAM, set, spend, state, V, WALLS, X } from './state'
import { flipsToLevel, watch } from './watch'

export * from './common'
export { wallAt } from './ring'
export { observeC2, observeProfile } from './single-ring'

const EVENTS: i32 = 64
const SITES: usize = KERNEL + 128
/** Each event's coin, in the high half, and the random bits of its wait. */
const COINS: usize = SITES + 8 * EVENTS
const WAITS: usize = COINS + 8 * EVENTS
/** The coin below which a spin flips, for each number of walls beside it. */
const LIMITS: usize = KERNEL + 64

/** The limits are renewed when x/θ has moved this far, which moves none by more than MARGIN. */
const DRIFT: f64 = 1.0 / 4096
const MARGIN: i64 = (1 << 20) + 2

@unmanaged
class Exact {
  /** The offset of the next event in its arrays. */
  cursor: usize
  /** The x/θ that the limits were made for. */
  anchor: f64
}

// @inline
function exact(): Exact {
  return changetype<Exact>(KERNEL)
}

export function configure(): f64 {
  return layOutRing(1)
}

export function stateEnd(): f64 {
  return <f64>state().end
}

export function start(seed: f64, point: u32, trajectory: u32): void {
  startRing(seed, point, trajectory)
  exact().cursor = 8 * EVENTS
  exact().anchor = Infinity
}

// @inline
function drawTwo(at: usize, words: usize, spins: u64, meanWait: v128): void {
  v128.store(at, v128.load(words), COINS)
  v128.store(at, f64x2.mul(exponentials(v128.load(words)), meanWait), WAITS)
  store<u64>(at, pick(load<u64>(words, 16), spins), SITES)
  store<u64>(at, pick(load<u64>(words, 24), spins), SITES + 8)
}

function drawEvents(): void {
  const spins = state().spins
  const meanWait = f64x2.splat(1 / (state().delta * <f64>(<i64>spins)))
  // A few at a time, so that the processor can overlap the generator with the logarithms.
  for (let at: usize = 0; at < <usize>(8 * EVENTS); at += 32) {
    fill(MAIN_STREAM, scratch, 4)
    drawTwo(at, scratch, spins, meanWait)
    drawTwo(at + 16, scratch + 32, spins, meanWait)
  }
  exact().cursor = 0
  spend(10 * EVENTS)
}

function setLimits(xOverTheta: f64): void {
  const creation = <i64>nearest(creationRate(xOverTheta) * 4294967296)
  store<i64>(LIMITS, creation)
  store<i64>(LIMITS, 0x80000000, 8)
  store<i64>(LIMITS, 0x100000000 - creation, 16)
  exact().anchor = xOverTheta
}

/** One event, with nothing assumed. */
function slowEvent(): void {
  const s = state()
  const at = exact().cursor
  const wait = min(load<f64>(at, WAITS), s.timeLeft)
  moveOn(wait, Math.cos(wait), Math.sin(wait))
  if (s.timeLeft == 0) {
    store<f64>(at, load<f64>(at, WAITS) - wait, WAITS)
    return
  }
  setLimits(get(X, 0) * coldnessBefore(s.timeLeft))
  const left = load<u64>(at, SITES)
  const right = left + 1 == s.spins ? 0 : left + 1
  const around = bitAt(s.chain, left) + bitAt(s.chain, right)
  const flip = <i32>(<i64>load<u32>(at, COINS + 4) < load<i64>(8 * around, LIMITS))
  toggle(s.chain, left, flip)
  toggle(s.chain, right, flip)
  set(WALLS, 0, get(WALLS, 0) + <f64>(flip * (2 - 2 * around)))
  watch(0, s.timeLeft)
  exact().cursor = at + 8
}

/** Events, for as long as each has a short wait and a coin that the stale limits can decide. */
function quickEvents(): void {
  const s = state()
  const chain = s.chain
  const lastSpin = s.spins - 1
  const anchor = exact().anchor
  const mobility: f64 = s.clamped ? 0 : 1
  // Within EVENTS flips of a threshold, C₁ is watched event by event.
  if (flipsToLevel(0) <= EVENTS) return
  let x = get(X, 0)
  let v = get(V, 0)
  let walls = <i64>get(WALLS, 0)
  let timeLeft = s.timeLeft
  let at = exact().cursor
  for (; at < <usize>(8 * EVENTS); at += 8) {
    const wait = load<f64>(at, WAITS)
    const left = load<u64>(at, SITES)
    if (wait > 1e-3 || wait >= timeLeft || left == lastSpin) break
    // The turn of oscillator.ts, by series that are exact to rounding for such a wait.
    const angle = mobility * wait
    const square = angle * angle
    const sine = angle - angle * square * (1.0 / 6)
    const versine = square * (0.5 - square * (1.0 / 24))
    const offset = x - restPosition(c1Of(<f64>walls))
    const nextX = x + (v * sine - offset * versine)
    const theta = s.theta - s.slope * (timeLeft - wait)
    if (abs(nextX - anchor * theta) > DRIFT * theta) break
    const address = chain + <usize>(left >> 3)
    const bonds = load<u16>(address) as i32
    const pair = 3 << ((<i32>left) & 7)
    const around = popcnt(bonds & pair)
    const excess = <i64>load<u32>(at, COINS + 4) - load<i64>(8 * around, LIMITS)
    if (<u64>(excess + MARGIN) < <u64>(2 * MARGIN)) break
    const flip = excess >> 63
    store<u16>(address, bonds ^ (pair & (<i32>flip)))
    walls += (<i64>(2 - 2 * around)) & flip
    v -= offset * sine + v * versine
    x = nextX
    timeLeft -= wait
  }
  set(X, 0, x)
  set(V, 0, v)
  set(WALLS, 0, <f64>walls)
  s.timeLeft = timeLeft
  exact().cursor = at
}

/** There are no steps to lay out. */
export function beginLeg(): void {}

export function runLeg(): bool {
  const s = state()
  const crowded = s.delta * <f64>s.spins > 2000 && !s.forceChanges
  while (s.timeLeft > 0) {
    if (exact().cursor == <usize>(8 * EVENTS)) {
      if (isTimeToYield()) return false
      drawEvents()
    }
    if (crowded) quickEvents()
    if (exact().cursor < <usize>(8 * EVENTS)) slowEvent()
  }
  return true
}
