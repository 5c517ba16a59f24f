// The oscillator's law, ẍ + x = C₁ + f, for all kernels, with its energy and work, and how the spins feel x.
import { first, second } from './elementary'
import { get, set, state, V, WALLS, WORK, X } from './state'

// @inline
export function restPosition(c1: f64): f64 {
  return c1 + state().force
}

// @inline
export function energyOf(x: f64, v: f64, c1: f64): f64 {
  return 0.5 * (x * x + v * v) - x * restPosition(c1)
}

// A turn about the rest position, from which x is `offset` away, through an angle with this cosine and sine.

// @inline
export function turnedX(rest: f64, offset: f64, v: f64, cosine: f64, sine: f64): f64 {
  return rest + offset * cosine + v * sine
}

// @inline
export function turnedV(offset: f64, v: f64, cosine: f64, sine: f64): f64 {
  return v * cosine - offset * sine
}

// @inline
export function c1Of(walls: f64): f64 {
  return 1 - walls * state().perWall
}

/** Turns a lane's oscillator, which is exact while no spin flips and the force is held. */
// @inline
export function rotate(lane: i32, cosine: f64, sine: f64): void {
  if (state().clamped) return
  const rest = restPosition(c1Of(get(WALLS, lane)))
  const offset = get(X, lane) - rest
  const v = get(V, lane)
  set(X, lane, turnedX(rest, offset, v, cosine, sine))
  set(V, lane, turnedV(offset, v, cosine, sine))
}

/** The drive's phase, so long before the leg's end. */
// @inline
export function phaseBefore(timeLeft: f64): f64 {
  return state().frequency * (state().until - timeLeft)
}

export function forceBefore(timeLeft: f64, gain: f64 = 1): f64 {
  const s = state()
  return (
    s.forceTo -
    s.forceSlope * timeLeft +
    (s.drive == 0 ? 0 : gain * s.drive * Math.sin(phaseBefore(timeLeft)))
  )
}

/** Lets the force jump, which does the work −x Δf. */
export function setForce(force: f64): void {
  const s = state()
  for (let lane = 0; lane < s.lanes; lane++)
    set(WORK, lane, get(WORK, lane) - get(X, lane) * (force - s.force))
  s.force = force
}

/**
 * The splitting holds the force through each step, at its value in the middle. Jarzynski's equality is then exact.
 * Such a staircase has less of the drive's frequency than the sine has, which is made up for.
 */
// @inline
export function holdForce(timeLeft: f64): void {
  const s = state()
  if (!s.forceChanges) return
  const square = s.revision > 1 ? (s.frequency * s.step) ** 2 : 0
  setForce(forceBefore(timeLeft, 1 + (square / 24) * (1 + square * (7.0 / 240))))
}

/** The integral of cos(rate·t) over a span about t = 0. It holds through resonance, where the rate is 0. */
function beat(rate: f64, span: f64): f64 {
  return rate == 0 ? span : (2 * Math.sin((rate * span) / 2)) / rate
}

/** What x and v gain over a span, beyond their turn, from a force that starts to change with this slope and drive. */
export function responseTo(span: f64, slope: f64, drive: f64, phase: f64): v128 {
  const versine = 2 * Math.sin(span / 2) ** 2
  const sine = Math.sin(span)
  if (drive == 0) return f64x2(slope * (span - sine), slope * versine)
  const frequency = state().frequency
  const near = beat(frequency - 1, span) / 2
  const far = beat(frequency + 1, span) / 2
  const ahead = ((1 + frequency) * span) / 2 + phase
  const behind = ((1 - frequency) * span) / 2 - phase
  const x = far * Math.cos(behind) - near * Math.cos(ahead) - Math.sin(phase) * versine
  const v = near * Math.sin(ahead) - far * Math.sin(behind) - Math.sin(phase) * sine
  return f64x2(slope * (span - sine) + drive * x, slope * versine + drive * v)
}

/** While no spin flips there is no heat, so the work is the change of energy. */
function moveForced(span: f64, cosine: f64, sine: f64): void {
  const s = state()
  const c1 = c1Of(get(WALLS, 0))
  const before = energyOf(get(X, 0), get(V, 0), c1)
  const gained = responseTo(span, s.forceSlope, s.drive, phaseBefore(s.timeLeft))
  rotate(0, cosine, sine)
  set(X, 0, get(X, 0) + first(gained))
  set(V, 0, get(V, 0) + second(gained))
  s.force = forceBefore(s.timeLeft - span)
  set(WORK, 0, get(WORK, 0) + energyOf(get(X, 0), get(V, 0), c1) - before)
}

/** Moves a single oscillator on through a span in which no spin flips, with no approximation. */
// @inline
export function moveOn(span: f64, cosine: f64, sine: f64): void {
  if (state().forceChanges) moveForced(span, cosine, sine)
  else rotate(0, cosine, sine)
  state().timeLeft -= span
}

/** (1 − γ)/2, with γ = tanh(2x/θ): the rate over δ at which a spin with no wall flips. */
// @inline
export function creationRate(xOverTheta: f64): f64 {
  return 1 / (1 + Math.exp(4 * xOverTheta))
}

/** 1/θ, so long before the leg's end. */
// @inline
export function coldnessBefore(timeLeft: f64): f64 {
  const s = state()
  return s.slope == 0 ? s.coldness : 1 / (s.theta - s.slope * timeLeft)
}

/** N·C₁, which is a whole number. */
// @inline
export function bondSum(lane: i32): f64 {
  return <f64>(<i64>state().spins) - 2 * get(WALLS, lane)
}

/** Divides the leg into equal steps, for the splitting. */
export function divideLeg(): void {
  const s = state()
  // All trajectories start from one x, so its sampling error starts from nothing. The bias must too.
  const longest = s.longestStep * min<f64>(1, max<f64>(1.0 / 16, sqrt(s.until / 4)))
  s.stepsLeft = max<f64>(1, ceil(s.timeLeft / longest - 1e-9))
  s.step = s.timeLeft / s.stepsLeft
  s.halfCosine = Math.cos(s.step / 2)
  s.halfSine = Math.sin(s.step / 2)
}
