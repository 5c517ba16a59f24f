// The mean motion of the groups and the oscillator through one step, by the Runge–Kutta pair of Cash and Karp
// (order 5, with an error estimate of order 4). The oscillator's free turning is taken out and done exactly, so an
// undamped oscillation costs nothing. The step is halved as often as the tolerance asks.
//
// A group's polarisation s obeys ds/dt = 2δ[γ(1 + s cos q) − s − cos q].
import { first, logistic, second, total } from '../elementary'
import { coldnessBefore, forceBefore, restPosition, setForce, turnedV, turnedX } from '../oscillator'
import { get, set, spend, state, V, WORK, X } from '../state'
import { watchDrift } from './escape'
import { FORCE_RATES, FORCING_TABLE_BYTES, prepareForcing, RESPONSE, tabulateForcing } from './forcing'
import { COSINE, DRIFT, modes, PAIR_BYTES, PAIRS, POLARISATION, SLOPES, TRIAL, WEIGHT } from './groups'
import { drivePicture, picture } from './picture'

const STAGES = 6
const NODES = memory.data<f64>([0, 0.2, 0.3, 0.6, 1, 0.875, 1, 1])
// A row for each stage, then the weights of the solution and of its error.
// prettier-ignore
const TABLEAU = memory.data<f64>([
  0, 0, 0, 0, 0, 0,
  0.2, 0, 0, 0, 0, 0,
  3.0 / 40, 9.0 / 40, 0, 0, 0, 0,
  0.3, -0.9, 1.2, 0, 0, 0,
  -11.0 / 54, 2.5, -70.0 / 27, 35.0 / 27, 0, 0,
  1631.0 / 55296, 175.0 / 512, 575.0 / 13824, 44275.0 / 110592, 253.0 / 4096, 0,
  37.0 / 378, 0, 250.0 / 621, 125.0 / 594, 0, 512.0 / 1771,
  37.0 / 378 - 2825.0 / 27648, 0, 250.0 / 621 - 18575.0 / 48384, 125.0 / 594 - 13525.0 / 55296, -277.0 / 14336, 512.0 / 1771 - 0.25,
])
const SOLUTION = 6
const ERROR = 7

// A table for one length of step has these parts. A stage's change of C₁ is its weighted sum of slopes.
/** The tableau times 2δh. */
const SCALED: usize = 0
/** The cosine and the sine of the turn up to each row's node. */
const COSINES: usize = 8 * 48
const SINES: usize = COSINES + 64
/** For each stage, what its change of C₁ adds to x in rows 2 to 5, and to (x, v) in the solution and in the error. */
const PUSHES: usize = SINES + 64
const FORCED: usize = PUSHES + 5 * 64
const TABLE_BYTES: usize = FORCED + FORCING_TABLE_BYTES
export const MOST_HALVINGS: i32 = 36

@unmanaged
class Drift {
  step: f64
  /** A bit for each number of halvings whose table is made. */
  made: u64
  halvings: i32
  /** The error allowed for each unit of time. */
  allowed: f64
  /** C₁ as the step goes on, and the integrals of γ and of γ² since its start. */
  c1: f64
  gammaIntegral: f64
  squareIntegral: f64
}

// @inline
export function drift(): Drift {
  return changetype<Drift>(DRIFT)
}

// @inline
function entry(row: i32, column: i32): f64 {
  return get(TABLEAU, STAGES * row + column)
}

function makeTable(table: usize, h: f64): void {
  const scale = 2 * state().delta * h
  const turn = state().clamped ? 0 : h
  memory.fill(table + PUSHES, 0, FORCED - PUSHES)
  for (let row = 0; row < 8; row++) {
    const cosine = Math.cos(turn * get(NODES, row))
    const sine = Math.sin(turn * get(NODES, row))
    if (state().forceVaries) tabulateForcing(table + FORCED, row, h * get(NODES, row))
    set(table + COSINES, row, cosine)
    set(table + SINES, row, sine)
    for (let stage = 0; stage < min(row, STAGES); stage++) {
      set(table + SCALED, STAGES * row + stage, scale * entry(row, stage))
      // A rest position that is off by 1 at this stage pushes v, which has turned into x and v by the row's node.
      const toX = sine * get(table + COSINES, stage) - cosine * get(table + SINES, stage)
      const toV = cosine * get(table + COSINES, stage) + sine * get(table + SINES, stage)
      for (let earlier = 0; earlier < stage; earlier++) {
        const pushes = table + PUSHES + 64 * earlier
        const push = turn * entry(row, stage) * scale * entry(stage, earlier)
        const place = row < STAGES ? row - 2 : 2 * row - 8
        set(pushes, place, get(pushes, place) + push * toX)
        if (row >= STAGES) set(pushes, place + 1, get(pushes, place + 1) + push * toV)
      }
    }
  }
  spend(1000)
}

export function setDriftStep(step: f64): void {
  drift().step = step
  drift().made = 0
}

// @inline
function plusTimes(sum: v128, factor: v128, value: v128): v128 {
  return f64x2.add(sum, f64x2.mul(factor, value))
}

/** Adds a stage's slope, with its weight in a row. */
// @inline
function plusSlope(sum: v128, table: usize, row: i32, stage: i32, slope: v128): v128 {
  return plusTimes(sum, v128.load64_splat(table + SCALED + 8 * (STAGES * row + stage)), slope)
}

/** Adds what a stage's change of C₁ does to one of the four pairs of numbers in PUSHES. */
// @inline
function plusPush(sum: v128, table: usize, pair: i32, stage: i32, change: f64): v128 {
  return plusTimes(sum, v128.load(table + PUSHES + 64 * stage + 16 * pair), f64x2.splat(change))
}

// @inline
function slopeAt(gamma: v128, cosine: v128, s: v128): v128 {
  return plusTimes(f64x2.sub(f64x2.sub(gamma, cosine), s), f64x2.mul(gamma, cosine), s)
}

// @inline
function gammasAt(x: v128, row: i32, timeLeft: f64, h: f64): v128 {
  const coldness =
    state().slope == 0
      ? f64x2.splat(state().coldness)
      : f64x2(
          coldnessBefore(timeLeft - h * get(NODES, row)),
          coldnessBefore(timeLeft - h * get(NODES, row + 1)),
        )
  const creation = logistic(f64x2.mul(x, f64x2.mul(coldness, f64x2.splat(4))))
  return f64x2.sub(f64x2.splat(1), f64x2.add(creation, creation))
}

/** x at two rows' nodes if C₁ stayed as it is. */
// @inline
function freeX(table: usize, row: i32, rest: f64, offset: f64, v: f64): v128 {
  const turned = plusTimes(f64x2.splat(rest), v128.load(table + COSINES + 8 * row), f64x2.splat(offset))
  const free = plusTimes(turned, v128.load(table + SINES + 8 * row), f64x2.splat(v))
  return state().forceChanges ? f64x2.add(free, v128.load(RESPONSE + 8 * row)) : free
}

// @inline
function lane0(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 0, 0)
}

// @inline
function lane1(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 1)
}

/**
 * Tries a part of a step from the polarisations at one offset to those at another. It is taken if the returned
 * error, as a multiple of what is allowed, is at most 1. A stage's x does not depend on the stage just before it,
 * so the stages go in twos, which halves the wait for γ.
 */
// @inline
function attempt(table: usize, h: f64, timeLeft: f64, from: usize, to: usize, forced: bool): f64 {
  const d = drift()
  const end = modes().end
  const rest = restPosition(d.c1)
  const offset = get(X, 0) - rest
  const v = get(V, 0)

  if (state().forceChanges) prepareForcing(table + FORCED, timeLeft)
  const earlyX = freeX(table, 0, rest, offset, v)
  const early = gammasAt(earlyX, 0, timeLeft, h)
  let sumA = f64x2.splat(0)
  let sumB = sumA
  for (let at = PAIRS; at < end; at += PAIR_BYTES) {
    const cosine = v128.load(at, COSINE)
    const s = v128.load(at + from)
    const k0 = slopeAt(lane0(early), cosine, s)
    const k1 = slopeAt(lane1(early), cosine, plusSlope(s, table, 1, 0, k0))
    v128.store(at, k0, SLOPES)
    v128.store(at, k1, SLOPES + 16)
    sumA = plusTimes(sumA, v128.load(at, WEIGHT), k0)
    sumB = plusTimes(sumB, v128.load(at, WEIGHT), k1)
  }
  const r0 = total(sumA)
  const r1 = total(sumB)

  const middleX = plusPush(plusPush(freeX(table, 2, rest, offset, v), table, 0, 0, r0), table, 0, 1, r1)
  const middle = gammasAt(middleX, 2, timeLeft, h)
  sumA = sumB = f64x2.splat(0)
  for (let at = PAIRS; at < end; at += PAIR_BYTES) {
    const cosine = v128.load(at, COSINE)
    const s = v128.load(at + from)
    const k0 = v128.load(at, SLOPES)
    const k1 = v128.load(at, SLOPES + 16)
    const k2 = slopeAt(lane0(middle), cosine, plusSlope(plusSlope(s, table, 2, 0, k0), table, 2, 1, k1))
    const s3 = plusSlope(plusSlope(plusSlope(s, table, 3, 0, k0), table, 3, 1, k1), table, 3, 2, k2)
    const k3 = slopeAt(lane1(middle), cosine, s3)
    v128.store(at, k2, SLOPES + 32)
    v128.store(at, k3, SLOPES + 48)
    sumA = plusTimes(sumA, v128.load(at, WEIGHT), k2)
    sumB = plusTimes(sumB, v128.load(at, WEIGHT), k3)
  }
  const r2 = total(sumA)
  const r3 = total(sumB)

  const soFar = plusPush(plusPush(freeX(table, 4, rest, offset, v), table, 1, 0, r0), table, 1, 1, r1)
  const lateX = plusPush(plusPush(soFar, table, 1, 2, r2), table, 1, 3, r3)
  const late = gammasAt(lateX, 4, timeLeft, h)
  sumA = sumB = f64x2.splat(0)
  for (let at = PAIRS; at < end; at += PAIR_BYTES) {
    const cosine = v128.load(at, COSINE)
    const s = v128.load(at + from)
    const k0 = v128.load(at, SLOPES)
    const k1 = v128.load(at, SLOPES + 16)
    const k2 = v128.load(at, SLOPES + 32)
    const k3 = v128.load(at, SLOPES + 48)
    const s4 = plusSlope(plusSlope(s, table, 4, 0, k0), table, 4, 1, k1)
    const k4 = slopeAt(lane0(late), cosine, plusSlope(plusSlope(s4, table, 4, 2, k2), table, 4, 3, k3))
    const s5 = plusSlope(plusSlope(plusSlope(s, table, 5, 0, k0), table, 5, 1, k1), table, 5, 2, k2)
    const k5 = slopeAt(lane1(late), cosine, plusSlope(plusSlope(s5, table, 5, 3, k3), table, 5, 4, k4))
    const next = plusSlope(
      plusSlope(plusSlope(s, table, SOLUTION, 0, k0), table, SOLUTION, 2, k2),
      table,
      SOLUTION,
      3,
      k3,
    )
    v128.store(at + to, plusSlope(next, table, SOLUTION, 5, k5))
    sumA = plusTimes(sumA, v128.load(at, WEIGHT), k4)
    sumB = plusTimes(sumB, v128.load(at, WEIGHT), k5)
  }
  const r4 = total(sumA)
  const r5 = total(sumB)
  spend(60 + 6 * modes().groups)

  const missed = pushed(f64x2.splat(0), table, 3, r0, r1, r2, r3, r4)
  const missedC1 =
    weighted(table + SCALED, ERROR, r0, r2, r3, r5) + get(table + SCALED, STAGES * ERROR + 4) * r4
  const missedWork = state().forceChanges ? workErrorAsLength(first(earlyX), middleX, lateX, h) : 0
  const error = (abs(missedC1) + total(f64x2.abs(missed)) + missedWork) / (d.allowed * h + 1e-16)
  if (error > 1 && !forced) return error

  const cosine = get(table + COSINES, SOLUTION)
  const sine = get(table + SINES, SOLUTION)
  const free = f64x2(turnedX(rest, offset, v, cosine, sine), turnedV(offset, v, cosine, sine))
  let moved = pushed(free, table, 2, r0, r1, r2, r3, r4)
  if (state().forceChanges) {
    // The work is that of a jump at the present x, and then what the motion of x adds.
    setForce(forceBefore(timeLeft - h))
    set(WORK, 0, get(WORK, 0) - h * motionTimesRate(SOLUTION, first(earlyX), middleX, lateX))
    moved = f64x2.add(moved, v128.load(RESPONSE + 8 * SOLUTION))
  }
  if (!state().clamped) {
    set(X, 0, first(moved))
    set(V, 0, second(moved))
  }
  const before = d.c1
  d.c1 += weighted(table + SCALED, SOLUTION, r0, r2, r3, r5)
  const gamma = weighted(TABLEAU, SOLUTION, first(early), first(middle), second(middle), second(late))
  d.gammaIntegral += h * gamma
  const squares = f64x2.mul(middle, middle)
  const square0 = first(early) * first(early)
  d.squareIntegral +=
    h * weighted(TABLEAU, SOLUTION, square0, first(squares), second(squares), second(late) * second(late))
  if (picture().bonds > 0) drivePicture((1 - gamma) / 2, h)
  if (state().watches) {
    const spins = <f64>state().spins
    const rise = 2 * state().delta * h * spins
    // Stage 4 lies at the end of the step.
    watchDrift(spins * before, spins * d.c1, rise * r0, rise * r4, timeLeft, h)
  }
  return min(error, 1)
}

// @inline
function pushed(base: v128, table: usize, pair: i32, r0: f64, r1: f64, r2: f64, r3: f64, r4: f64): v128 {
  const sum = plusPush(plusPush(plusPush(base, table, pair, 0, r0), table, pair, 1, r1), table, pair, 2, r2)
  return plusPush(plusPush(sum, table, pair, 3, r3), table, pair, 4, r4)
}

/** A row's sum of (x − `start`) df/dt, given x at stages 2 to 5. */
function motionTimesRate(row: i32, start: f64, middleX: v128, lateX: v128): f64 {
  const weights = TABLEAU + 8 * STAGES * row
  const middle = f64x2.mul(f64x2.sub(middleX, f64x2.splat(start)), v128.load(FORCE_RATES, 16))
  const late = f64x2.mul(f64x2.sub(lateX, f64x2.splat(start)), v128.load(FORCE_RATES, 32))
  return total(plusTimes(f64x2.mul(middle, v128.load(weights, 16)), late, v128.load(weights, 32)))
}

/** The work's noise is that of x times df/dt. Its error does not feed back or resonate, and so counts for less. */
function workErrorAsLength(start: f64, middleX: v128, lateX: v128, h: f64): f64 {
  const s = state()
  const error = h * abs(motionTimesRate(ERROR, start, middleX, lateX))
  return (0.1 * min(1, s.delta) * error) / (abs(s.forceSlope) + abs(s.drive) * s.frequency + 1e-300)
}

/** A row's sum over the four stages that the solution uses. */
// @inline
function weighted(tableau: usize, row: i32, y0: f64, y2: f64, y3: f64, y5: f64): f64 {
  const weights = tableau + 8 * STAGES * row
  return get(weights, 0) * y0 + get(weights, 2) * y2 + get(weights, 3) * y3 + get(weights, 5) * y5
}

/** Moves x, v and C₁ through a step that starts so long before the leg's end. Returns the offset of the new polarisations. */
// @inline
export function driftThroughStep(timeLeft: f64): usize {
  const d = drift()
  d.gammaIntegral = d.squareIntegral = 0
  let from = POLARISATION
  // The step is counted in its smallest possible parts.
  for (let left: i64 = (<i64>1) << MOST_HALVINGS; left > 0;) {
    const part = (<i64>1) << (MOST_HALVINGS - d.halvings)
    const h = d.step * <f64>part * (1.0 / <f64>((<i64>1) << MOST_HALVINGS))
    const table = DRIFT + 64 + TABLE_BYTES * d.halvings
    if (((d.made >> d.halvings) & 1) == 0) makeTable(table, h)
    d.made |= (<u64>1) << d.halvings
    const to = from == TRIAL ? TRIAL + 16 : TRIAL
    const error = attempt(table, h, timeLeft, from, to, d.halvings == MOST_HALVINGS)
    if (error > 1) {
      d.halvings++
      continue
    }
    from = to
    left -= part
    timeLeft -= h
    if (error < 1.0 / 24 && d.halvings > 0 && (left & part) == 0) d.halvings--
  }
  return from
}
