// Fills and empties modes one by one, in continuous time and with no approximation. Events are proposed at rates
// that hold for a range of x, and thinned. In between, the oscillator turns analytically.
import { cosineAndSine, exponentials, first, lesser, logistic, second, total } from '../elementary'
import { c1Of, coldnessBefore, creationRate, moveOn, restPosition } from '../oscillator'
import { draw, toUniform, uniform } from '../random'
import { get, isTimeToYield, MAIN_STREAM, set, spend, state, V, WALLS, X } from '../state'
import { watch } from '../watch'
import { EVENTS, FILLED, groupAt, modes, ratesAt, SIZE } from './groups'
import { drivePicture, picture } from './picture'

/** A binary tree with a leaf for each group. A node has the sums of 1 + cos q over the empty modes below it, and of 1 − cos q over the filled. */
const TREE: usize = EVENTS + 128
const ROOT: usize = TREE + 16
/** After so many proposals the bounds are made afresh, and the caller may change to steps. */
const PROPOSALS_IN_A_ROUND: i32 = 64

@unmanaged
class Events {
  /** Bounds on (1 − γ)/2 and (1 + γ)/2. They hold while x is from `low` to `high`, for `boundsLeft` more time. */
  fillBound: f64
  emptyBound: f64
  low: f64
  high: f64
  boundsLeft: f64
  /** The constant θ and force that they were made for, or NaN. */
  theta: f64
  force: f64
  /** The time for which bounds were last made, if not for ever. */
  lastSpan: f64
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
  e.boundsLeft = e.elapsed = 0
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
  e.lastSpan = 1
  e.hazard = -Math.log(uniform(MAIN_STREAM))
  e.changed = true
  startRound()
}

// @inline
function isSteady(): bool {
  return state().slope == 0 && !state().forceChanges
}

// @inline
export function beginEventsLeg(): void {
  if (!isSteady() || state().theta != events().theta || state().force != events().force)
    events().boundsLeft = 0
}

/** The rate of events if the modes fill as at one x/θ and empty as at another. */
// @inline
function rateAt(fillAt: f64, emptyAt: f64): f64 {
  const chances = logistic(f64x2(4 * fillAt, -4 * emptyAt))
  v128.store(EVENTS, chances)
  return 2 * state().delta * total(f64x2.mul(chances, v128.load(ROOT)))
}

/**
 * The least and the greatest x over a span in which no mode changes. x is never further than R from its rest
 * position, nor faster than R, and neither that position nor R changes faster than the force does.
 */
// @inline
function rangeOver(span: f64): v128 {
  const s = state()
  const x = get(X, 0)
  if (s.clamped) return f64x2.splat(x)
  const rest = restPosition(c1Of(get(WALLS, 0)))
  const moved = s.forceChanges ? span * (abs(s.forceSlope) + abs(s.drive) * s.frequency) : 0
  const amplitude = sqrt((x - rest) * (x - rest) + get(V, 0) * get(V, 0)) + moved
  const reach = amplitude * lesser(span, 2)
  return f64x2(-lesser(amplitude + moved - rest, reach - x), lesser(rest + amplitude + moved, x + reach))
}

/** Takes the longest time for which bounds waste only a few proposals, or about as many as they accept. */
function makeBounds(): void {
  const s = state()
  const e = events()
  const x = get(X, 0)
  const coldness = coldnessBefore(s.timeLeft)
  // Events move the rest position. This much room lets the bounds outlast a number of them.
  const room = 1 / (64 * coldness)
  const rate = rateAt(x * coldness, x * coldness)
  const longest = isSteady() ? Infinity : s.timeLeft
  let span = longest
  while (true) {
    const range = rangeOver(span)
    e.low = first(range) - room
    e.high = second(range) + room
    const later = coldnessBefore(s.timeLeft - span)
    const waste = rateAt(min(e.low * coldness, e.low * later), max(e.high * coldness, e.high * later)) - rate
    if (waste <= rate || waste * min(span, 2) <= 2) break
    span = e.lastSpan = span == longest ? min(span / 2, min(2 * e.lastSpan, 1)) : span / 2
  }
  e.boundsLeft = span
  e.theta = isSteady() ? s.theta : NaN
  e.force = s.force
  spend(100)
}

// @inline
function checkBounds(): void {
  const e = events()
  const range = rangeOver(e.boundsLeft)
  if (first(range) < e.low || second(range) > e.high) e.boundsLeft = 0
}

// @inline
function pass(span: f64): void {
  const s = state()
  const before = get(X, 0)
  const turn = cosineAndSine(span)
  moveOn(span, first(turn), second(turn))
  events().boundsLeft -= span
  events().elapsed += span
  if (picture().bonds > 0)
    drivePicture(creationRate(0.5 * (before + get(X, 0)) * coldnessBefore(s.timeLeft)), span)
}

/** Fills a mode if `empties` is 0, and empties one if it is 1. `place` lies within that side's sum at the root. */
// @inline
function changeMode(empties: i32, place: f64): void {
  const leaves = events().leaves
  let node = 1
  while (node < leaves) {
    const left = load<f64>(32 * node + 8 * empties, TREE)
    // Rounding must not lead into a branch with nothing in it.
    const right = (<i32>(place >= left)) & (<i32>(load<f64>(32 * node + 8 * empties, TREE + 16) > 0))
    place -= left * <f64>right
    node = 2 * node + right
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
    if (e.boundsLeft <= 0) makeBounds()
    const filling = e.fillBound * load<f64>(ROOT)
    const both = filling + e.emptyBound * load<f64>(ROOT, 8)
    const span = lesser(lesser(s.timeLeft, e.boundsLeft), picture().longest)
    const rate = 2 * s.delta * both
    const proposes = e.hazard < rate * span
    pass(proposes ? lesser(span, e.hazard / rate) : span)
    spend(40)
    if (!proposes) {
      e.hazard -= rate * span
      continue
    }
    const bits = draw(MAIN_STREAM)
    e.hazard = first(exponentials(bits))
    e.proposed++
    const place = toUniform(i64x2.extract_lane(bits, 1)) * both
    const empties = <i32>(place >= filling)
    const bound = load<f64>(EVENTS + 8 * empties)
    const pull = <f64>(4 - 8 * empties) * get(X, 0) * coldnessBefore(s.timeLeft)
    const coin = (<f64>(<u32>i32x4.extract_lane(bits, 1)) + 0.5) * (1.0 / 4294967296)
    if (coin * bound >= first(logistic(f64x2.splat(pull))) || load<f64>(ROOT + 8 * empties) == 0) continue
    changeMode(empties, (place - filling * <f64>empties) / bound)
    watch(0, s.timeLeft)
    checkBounds()
  }
  return true
}

// @inline
export function isRoundOver(): bool {
  return events().proposed == PROPOSALS_IN_A_ROUND
}
