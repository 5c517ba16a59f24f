// The oscillator's law, ẍ + x = C₁, for all kernels, and how the spins feel x.
import { ESCAPE_TIME, get, set, state, V, WALLS, WELL, X } from './state'

// @inline
export function restPosition(c1: f64): f64 {
  return c1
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

/** Turns a lane's oscillator, which is exact while no spin flips. */
// @inline
export function rotate(lane: i32, cosine: f64, sine: f64): void {
  const rest = restPosition(c1Of(get(WALLS, lane)))
  const offset = get(X, lane) - rest
  const v = get(V, lane)
  set(X, lane, turnedX(rest, offset, v, cosine, sine))
  set(V, lane, turnedV(offset, v, cosine, sine))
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

// @inline
export function watchEscape(lane: i32, timeLeft: f64): void {
  if (abs(bondSum(lane)) < state().escapeLevel || get(WELL, lane) != 0) return
  set(WELL, lane, Math.sign(bondSum(lane)))
  set(ESCAPE_TIME, lane, state().until - timeLeft)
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
