// The smooth motion of fast spins and the oscillator through a step that is longer than the spins' memory, by the
// implicit Radau IIA method of order 5 (Hairer and Wanner, Solving ODEs II). Given γ at the three stages, each group's
// equations are linear and are solved at once. The oscillator's are solved by iteration.
import { logistic, total } from '../elementary'
import { coldnessBefore, forceBefore, phaseBefore, setForce } from '../oscillator'
import { get, set, spend, state, V, WORK, X } from '../state'
import { drift } from './drift'
import { COSINE, modes, PAIR_BYTES, PAIRS, SLOPES, TRIAL, WEIGHT } from './groups'

/** Offsets in a pair: the smooth part of the polarisation, and its change up to each stage. */
export const SMOOTH: usize = TRIAL
const CHANGES: usize = SLOPES
export const LAST_CHANGE: usize = CHANGES + 32

const S6: f64 = 2.449489742783178
const NODES = memory.data<f64>([(4 - S6) / 10, (4 + S6) / 10, 1])
// prettier-ignore
const TABLEAU = memory.data<f64>([
  (88 - 7 * S6) / 360, (296 - 169 * S6) / 1800, (3 * S6 - 2) / 225,
  (296 + 169 * S6) / 1800, (88 + 7 * S6) / 360, (-3 * S6 - 2) / 225,
  (16 - S6) / 36, (16 + S6) / 36, 1.0 / 9,
])
const WEIGHTS: usize = TABLEAU + 48
// prettier-ignore
const INVERSE = memory.data<f64>([
  2 + S6 / 2, (29 * S6 - 36) / 30, (6 - 4 * S6) / 15,
  (-29 * S6 - 36) / 30, 2 - S6 / 2, (6 + 4 * S6) / 15,
  (8 * S6 - 3) / 3, (-8 * S6 - 3) / 3, 5,
])
/** From values at the stages to the value at the start, and from changes to h times the slope there. */
const TO_START = memory.data<f64>([(2 + 3 * S6) / 6, (2 - 3 * S6) / 6, 1.0 / 3])
const TO_SLOPE = memory.data<f64>([(13 + 7 * S6) / 3, (13 - 7 * S6) / 3, 1.0 / 3])
const MOST_SWEEPS = 12

// For each stage of the step at hand. A push is all the force on the oscillator but the smooth C₁'s change and −x.
const PUSHES = memory.data(24)
const ACCELERATIONS = memory.data(24)
const SPEEDS = memory.data(24)
const PLACES = memory.data(24)
const C1_CHANGES = memory.data(24)
/** These two start with the step's own start. */
const COLDNESSES = memory.data(32)
const GAMMAS = memory.data(32)

// @inline
function dot(a: usize, b: usize): f64 {
  return get(a, 0) * get(b, 0) + get(a, 1) * get(b, 1) + get(a, 2) * get(b, 2)
}

// @inline
function integrate(out: usize, start: f64, slopes: usize, h: f64): void {
  set(out, 0, start + h * dot(TABLEAU, slopes))
  set(out, 1, start + h * dot(TABLEAU + 24, slopes))
  set(out, 2, start + h * dot(WEIGHTS, slopes))
}

// @inline
function moveOscillator(h: f64): void {
  integrate(SPEEDS, get(V, 0), ACCELERATIONS, h)
  integrate(PLACES, get(X, 0), SPEEDS, h)
}

// @inline
function setGammas(offset: usize, x: v128): void {
  const creation = logistic(f64x2.mul(f64x2.mul(x, v128.load(COLDNESSES + offset)), f64x2.splat(4)))
  v128.store(GAMMAS + offset, f64x2.sub(f64x2.splat(1), f64x2.add(creation, creation)))
}

// @inline
function splatOf(array: usize, index: i32): v128 {
  return v128.load64_splat(array + 8 * index)
}

// @inline
function lessTimes(sum: v128, factor: v128, value: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(factor, value))
}

/** 2δh(1 − γ cos q), with the γ of this entry of GAMMAS. `scale` is 2δh. */
// @inline
function decayAt(entry: i32, cosine: v128, scale: v128): v128 {
  return lessTimes(scale, f64x2.mul(scale, cosine), splatOf(GAMMAS, entry))
}

/** h times the slope that the polarisation s would have there. */
// @inline
function riseAt(entry: i32, cosine: v128, scale: v128, s: v128): v128 {
  return lessTimes(
    f64x2.mul(scale, f64x2.sub(splatOf(GAMMAS, entry), cosine)),
    decayAt(entry, cosine, scale),
    s,
  )
}

/** Solves (INVERSE + the decays) × changes = rises for every group, by elimination. */
function moveGroups(h: f64): void {
  const scale = f64x2.splat(2 * state().delta * h)
  const one = f64x2.splat(1)
  let sum0 = f64x2.splat(0)
  let sum1 = sum0
  let sum2 = sum0
  for (let at = PAIRS, end = modes().end; at < end; at += PAIR_BYTES) {
    const cosine = v128.load(at, COSINE)
    const s = v128.load(at, SMOOTH)
    const pivot0 = f64x2.div(one, f64x2.add(splatOf(INVERSE, 0), decayAt(1, cosine, scale)))
    const u01 = f64x2.mul(splatOf(INVERSE, 1), pivot0)
    const u02 = f64x2.mul(splatOf(INVERSE, 2), pivot0)
    const y0 = f64x2.mul(riseAt(1, cosine, scale, s), pivot0)
    const l10 = splatOf(INVERSE, 3)
    const pivot1 = f64x2.div(
      one,
      lessTimes(f64x2.add(splatOf(INVERSE, 4), decayAt(2, cosine, scale)), l10, u01),
    )
    const u12 = f64x2.mul(lessTimes(splatOf(INVERSE, 5), l10, u02), pivot1)
    const y1 = f64x2.mul(lessTimes(riseAt(2, cosine, scale, s), l10, y0), pivot1)
    const l20 = splatOf(INVERSE, 6)
    const l21 = lessTimes(splatOf(INVERSE, 7), l20, u01)
    const last = lessTimes(
      lessTimes(f64x2.add(splatOf(INVERSE, 8), decayAt(3, cosine, scale)), l20, u02),
      l21,
      u12,
    )
    const change2 = f64x2.div(lessTimes(lessTimes(riseAt(3, cosine, scale, s), l20, y0), l21, y1), last)
    const change1 = lessTimes(y1, u12, change2)
    const change0 = lessTimes(lessTimes(y0, u02, change2), u01, change1)
    v128.store(at, change0, CHANGES)
    v128.store(at, change1, CHANGES + 16)
    v128.store(at, change2, LAST_CHANGE)
    const weight = v128.load(at, WEIGHT)
    sum0 = f64x2.add(sum0, f64x2.mul(weight, change0))
    sum1 = f64x2.add(sum1, f64x2.mul(weight, change1))
    sum2 = f64x2.add(sum2, f64x2.mul(weight, change2))
  }
  set(C1_CHANGES, 0, total(sum0))
  set(C1_CHANGES, 1, total(sum1))
  set(C1_CHANGES, 2, total(sum2))
}

/** Iterates on the accelerations at the stages. Returns whether they have settled. */
function solve(h: f64): bool {
  const contraction = min(1, 0.2 * h * h * (1 + get(COLDNESSES, 3)))
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    moveOscillator(h)
    setGammas(0, f64x2(get(X, 0), get(PLACES, 0)))
    setGammas(16, v128.load(PLACES, 8))
    moveGroups(h)
    spend(60 + 6 * modes().groups)
    let change: f64 = 0
    for (let stage = 0; stage < 3; stage++) {
      const acceleration = get(PUSHES, stage) + get(C1_CHANGES, stage) - get(PLACES, stage)
      change += abs(acceleration - get(ACCELERATIONS, stage))
      set(ACCELERATIONS, stage, acceleration)
    }
    if (change * contraction <= drift().allowed + 1e-15) return true
  }
  return false
}

/**
 * An error for each unit of time, from how far the stages' polynomial misses the equations at the step's start. That
 * gives an error of order 4. The method's own is less by 0.03 times the square of the angle that the motion turns through.
 */
function estimateError(h: f64, acceleration: f64): f64 {
  const s = state()
  const coldness = get(COLDNESSES, 0)
  const quickness = 16 * coldness * (get(V, 0) * get(V, 0) * coldness + abs(acceleration))
  const turn = min(1, h * h * (1 + quickness + (s.drive == 0 ? 0 : s.frequency * s.frequency)))
  const missed = abs(acceleration - dot(TO_START, ACCELERATIONS)) + abs(get(V, 0) - dot(TO_START, SPEEDS))

  const scale = f64x2.splat(2 * s.delta * h)
  const one = f64x2.splat(1)
  // A group's error pushes the oscillator until it has decayed, and shows in a sample, whose own error is this much larger.
  const shown = f64x2.splat(1 / sqrt(1 + s.delta * s.until))
  let ofGroups = f64x2.splat(0)
  for (let at = PAIRS, end = modes().end; at < end; at += PAIR_BYTES) {
    const cosine = v128.load(at, COSINE)
    const decay = decayAt(0, cosine, scale)
    let defect = riseAt(0, cosine, scale, v128.load(at, SMOOTH))
    defect = lessTimes(defect, splatOf(TO_SLOPE, 0), v128.load(at, CHANGES))
    defect = lessTimes(defect, splatOf(TO_SLOPE, 1), v128.load(at, CHANGES + 16))
    defect = lessTimes(defect, splatOf(TO_SLOPE, 2), v128.load(at, LAST_CHANGE))
    const less = f64x2.mul(f64x2.splat(0.03), f64x2.add(f64x2.mul(decay, decay), f64x2.splat(turn)))
    const share = f64x2.div(less, f64x2.mul(f64x2.add(one, less), f64x2.add(decay, f64x2.splat(3.6))))
    const effect = f64x2.add(shown, f64x2.div(one, f64x2.add(decay, f64x2.splat(h))))
    const size = f64x2.mul(v128.load(at, WEIGHT), f64x2.abs(defect))
    ofGroups = f64x2.add(ofGroups, f64x2.mul(size, f64x2.mul(share, effect)))
  }
  return (0.03 * turn * missed) / 3.6 + total(ofGroups)
}

/** Solves a step with no noise, from this smooth C₁. Returns its error as a multiple of what is allowed. */
export function trySmoothStep(h: f64, timeLeft: f64, c1: f64): f64 {
  const s = state()
  set(COLDNESSES, 0, coldnessBefore(timeLeft))
  for (let stage = 0; stage < 3; stage++) {
    const left = timeLeft - h * get(NODES, stage)
    set(COLDNESSES, stage + 1, coldnessBefore(left))
    set(PUSHES, stage, c1 + (s.forceChanges ? forceBefore(left) : s.force))
    set(ACCELERATIONS, stage, get(PUSHES, stage) - get(X, 0))
  }
  return solve(h) ? estimateError(h, c1 + s.force - get(X, 0)) / (drift().allowed + 1e-15) : Infinity
}

/** The mean of γ over the step that was tried. */
// @inline
export function meanGamma(): f64 {
  return dot(WEIGHTS, GAMMAS + 8)
}

// @inline
export function lastGamma(): f64 {
  return get(GAMMAS, 3)
}

/** Solves that step again under a further force, with this mean and this rise from start to end, and moves the oscillator. */
export function finishSmoothStep(h: f64, timeLeft: f64, mean: f64, rise: f64): void {
  const s = state()
  for (let stage = 0; stage < 3; stage++) {
    const push = mean + rise * (get(NODES, stage) - 0.5)
    set(PUSHES, stage, get(PUSHES, stage) + push)
    set(ACCELERATIONS, stage, get(ACCELERATIONS, stage) + push)
  }
  solve(h)
  moveOscillator(h)
  if (s.forceChanges) {
    // The work is that of a jump at the present x, and then what the motion of x adds.
    setForce(forceBefore(timeLeft - h))
    for (let stage = 0; stage < 3; stage++) {
      const rate =
        s.forceSlope + s.drive * s.frequency * Math.cos(phaseBefore(timeLeft - h * get(NODES, stage)))
      set(WORK, 0, get(WORK, 0) - h * get(WEIGHTS, stage) * (get(PLACES, stage) - get(X, 0)) * rate)
    }
  }
  set(X, 0, get(PLACES, 2))
  set(V, 0, get(SPEEDS, 2))
}
