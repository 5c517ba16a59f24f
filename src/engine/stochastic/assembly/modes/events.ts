// Fills and empties modes one by one, in continuous time and with no approximation. Events are proposed at rates
// that hold for a short time ahead, and thinned. In between, the oscillator turns analytically.
import { cosineAndSine, exponentials, first, greater, lesser, logistic, second, total } from '../elementary'
import { c1Of, coldnessBefore, creationRate, moveOn, restPosition } from '../oscillator'
import { draw, toUniform, uniform } from '../random'
import { get, isTimeToYield, MAIN_STREAM, set, spend, state, V, WALLS, X } from '../state'
import { watch } from '../watch'
import { CHANCES, EVENTS, FILLED, groupAt, modes, ratesAt, SIZE } from './groups'
import { drivePicture, picture } from './picture'

/** A binary tree with a leaf for each group. A node has the sums of 1 + cos q over the empty modes below it, and of 1 − cos q over the filled. */
const TREE: usize = EVENTS + 128
const ROOT: usize = TREE + 16
/** After so many proposals the caller may change to steps. */
const PROPOSALS_IN_A_ROUND: i32 = 64
/** Bounds are made for the time of about so many proposals. A longer one loosens them, and a shorter often passes with none. */
const PROPOSALS_AHEAD: f64 = 2.2
const HALF_A_SWING: f64 = 3
/** CHANCES has (1 + γ)/2 at 64 values for each unit of x/θ, from −16 to 16. */
const GRID = memory.data<f64>([64, -1023, 1023, 6755399441055744 + 1024])

@unmanaged
class Events {
  /** The time for which the next bounds are made. */
  ahead: f64
  /** The integral of the proposals' rate that is still to pass before the next. */
  hazard: f64
  /** The round under way. */
  elapsed: f64
  accepted: i32
  proposed: i32
  leaves: i32
  /** Whether a mode has changed since C₂ was last observed. */
  changed: bool
}

// @inline
export function events(): Events {
  return changetype<Events>(EVENTS)
}

// @inline
function leafOf(group: i32): v128 {
  const filled = load<f64>(groupAt(group), FILLED)
  return f64x2.mul(f64x2(load<f64>(groupAt(group), SIZE) - filled, filled), v128.load(ratesAt(group)))
}

export function startRound(): void {
  const e = events()
  e.elapsed = 0
  e.accepted = e.proposed = 0
}

/** Takes up the groups' whole numbers of filled modes. */
export function startEvents(): void {
  const e = events()
  const groups = modes().groups
  e.leaves = 1 << (32 - clz(groups - 1))
  for (let node = 2 * e.leaves - 1; node > 0; node--) {
    let sums = f64x2.splat(0)
    if (node < e.leaves) sums = f64x2.add(v128.load(32 * node, TREE), v128.load(32 * node, TREE + 16))
    else if (node - e.leaves < groups) sums = leafOf(node - e.leaves)
    v128.store(16 * node, sums, TREE)
  }
  e.ahead = 1
  e.hazard = -Math.log(uniform(MAIN_STREAM))
  e.changed = true
  startRound()
}

/** Each entry is the most for any x/θ that is rounded to it, and so the least for the next. */
export function tabulateChances(): void {
  for (let i = 0; i < 2048; i++) set(CHANCES, i, i == 0 ? 0 : creationRate((1023.5 - i) / 64))
}

/** In the low half of each lane, the entry of CHANCES for that value of x/θ. */
// @inline
function entriesAt(xOverTheta: v128): v128 {
  const scaled = f64x2.mul(xOverTheta, v128.load64_splat(GRID))
  const bounded = f64x2.pmin(f64x2.pmax(scaled, v128.load64_splat(GRID, 8)), v128.load64_splat(GRID, 16))
  return f64x2.add(bounded, v128.load64_splat(GRID, 24))
}

/** The greatest −x and x over a span in which no mode changes. x − rest is offset × cos t + v sin t, but for the force. */
// @inline
function reachOver(span: f64): v128 {
  const s = state()
  const x = get(X, 0)
  if (s.clamped) return f64x2(-x, x)
  const v = get(V, 0)
  const rest = restPosition(c1Of(get(WALLS, 0)))
  const offset = x - rest
  let reach = f64x2.add(f64x2(-rest, rest), f64x2.splat(sqrt(offset * offset + v * v)))
  if (span < HALF_A_SWING) {
    const zero = f64x2.splat(0)
    const carried = f64x2.mul(f64x2.pmax(f64x2(-v, v), zero), f64x2.splat(lesser(span, 1)))
    const pulled = f64x2.mul(f64x2.pmax(f64x2(offset, -offset), zero), f64x2.splat(0.5 * span * span))
    reach = f64x2.pmin(reach, f64x2.add(f64x2.add(f64x2(-x, x), carried), pulled))
  }
  if (!s.forceChanges) return reach
  // The response to a change of force is at most twice its total variation.
  const variation = span * (abs(s.forceSlope) + abs(s.drive) * s.frequency)
  return f64x2.add(reach, f64x2.splat(variation * lesser(0.5 * span * span, 2)))
}

/** Bounds on (1 − γ)/2 and (1 + γ)/2 over such a span. */
// @inline
function boundsOver(span: f64): v128 {
  const timeLeft = state().timeLeft
  const reach = reachOver(span)
  const now = f64x2.mul(reach, f64x2.splat(coldnessBefore(timeLeft)))
  const entries = entriesAt(f64x2.pmax(now, f64x2.mul(reach, f64x2.splat(coldnessBefore(timeLeft - span)))))
  return f64x2(get(CHANCES, i32x4.extract_lane(entries, 0)), get(CHANCES, i32x4.extract_lane(entries, 2)))
}

/** Whether a number lies below `sum` times (1 + γ)/2 at this x/θ. The table decides nearly all. */
// @inline
function isAccepted(coin: f64, sum: f64, xOverTheta: f64): bool {
  const entry = i32x4.extract_lane(entriesAt(f64x2.splat(xOverTheta)), 0)
  if (coin < sum * get(CHANCES, entry - 1)) return true
  return coin < sum * get(CHANCES, entry) && coin < sum * first(logistic(f64x2.splat(-4 * xOverTheta)))
}

// @inline
function pass(span: f64): void {
  const s = state()
  const before = get(X, 0)
  const turn = cosineAndSine(span)
  moveOn(span, first(turn), second(turn))
  events().elapsed += span
  if (picture().bonds > 0)
    drivePicture(creationRate(0.5 * (before + get(X, 0)) * coldnessBefore(s.timeLeft)), span)
}

/** Fills a mode if `empties` is 0, and empties one if it is 1. `place` lies within that side's sum at the root. */
// @inline
function changeMode(empties: i32, place: f64): void {
  const leaves = events().leaves
  let node = 1
  // Masks make each level wait less than a branch or a product would.
  for (let rest = f64x2.splat(place); node < leaves;) {
    const left = v128.load64_splat(32 * node + 8 * empties, TREE)
    // Rounding must not lead into a branch with nothing in it.
    const hasAny = f64x2.gt(v128.load64_splat(32 * node + 8 * empties, TREE + 16), f64x2.splat(0))
    const right = v128.and(f64x2.ge(rest, left), hasAny)
    rest = f64x2.sub(rest, v128.and(left, right))
    node = 2 * node - i32x4.extract_lane(right, 0)
  }
  const group = node - leaves
  const change = <f64>(1 - 2 * empties)
  store<f64>(groupAt(group), load<f64>(groupAt(group), FILLED) + change, FILLED)
  set(WALLS, 0, get(WALLS, 0) + 2 * change)
  // Sums are made afresh from the branches, so no rounding builds up.
  for (let sums = leafOf(group); node > 0; node >>= 1) {
    v128.store(16 * node, sums, TREE)
    sums = f64x2.add(sums, v128.load(16 * (node ^ 1), TREE))
  }
  events().accepted++
  events().changed = true
}

/** Goes on until the leg or the round ends. Returns false if it has only paused. */
// @inline
export function takeEvents(): bool {
  const s = state()
  const e = events()
  while (s.timeLeft > 0 && !isRoundOver()) {
    if (isTimeToYield()) return false
    // Once x has time for its whole swing, steady bounds hold for ever.
    const ahead = e.ahead >= HALF_A_SWING && s.slope == 0 && !s.forceChanges ? Infinity : e.ahead
    const span = lesser(lesser(s.timeLeft, ahead), picture().longest)
    const sides = f64x2.mul(boundsOver(span), v128.load(ROOT))
    const filling = first(sides)
    const both = total(sides)
    const rate = 2 * s.delta * both
    const wait = 1 / rate
    e.ahead = lesser(2 * lesser(e.ahead, 1e100), greater(PROPOSALS_AHEAD * wait, 0.5 * lesser(e.ahead, 4)))
    const proposes = e.hazard < rate * span
    pass(proposes ? lesser(span, e.hazard * wait) : span)
    spend(40)
    if (!proposes) {
      e.hazard -= rate * span
      continue
    }
    const bits = draw(MAIN_STREAM)
    e.hazard = first(exponentials(bits))
    e.proposed++
    const coin = toUniform(i64x2.extract_lane(bits, 1)) * both
    const empties = <i32>(coin >= filling)
    const sum = get(ROOT, empties)
    const pull = <f64>(2 * empties - 1) * get(X, 0) * coldnessBefore(s.timeLeft)
    if (!isAccepted(coin - filling * <f64>empties, sum, pull)) continue
    changeMode(empties, (<f64>(<u32>i32x4.extract_lane(bits, 1)) + 0.5) * (1.0 / 4294967296) * sum)
    watch(0, s.timeLeft)
  }
  return true
}

// @inline
export function isRoundOver(): bool {
  return events().proposed == PROPOSALS_IN_A_ROUND
}
