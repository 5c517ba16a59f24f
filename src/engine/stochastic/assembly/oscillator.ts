import { ESCAPE_TIME, get, set, state, V, WALLS, WELL, X } from './state'

// @inline
export function c1Of(lane: i32): f64 {
  return 1 - (2 * get(WALLS, lane)) / <f64>state().spins
}

/** Turns the oscillator about its rest position C₁, which is exact while no spin flips. */
// @inline
export function rotate(lane: i32, cosine: f64, sine: f64): void {
  const rest = c1Of(lane)
  const offset = get(X, lane) - rest
  const v = get(V, lane)
  set(X, lane, rest + offset * cosine + v * sine)
  set(V, lane, v * cosine - offset * sine)
}

/** (1 − γ)/2, with γ = tanh(2x/θ): the rate over δ at which a spin with no wall flips. */
// @inline
export function creationRate(xOverTheta: f64): f64 {
  return 1 / (1 + Math.exp(4 * xOverTheta))
}

// @inline
export function thetaBefore(timeLeft: f64): f64 {
  return state().theta - state().slope * timeLeft
}

// @inline
export function watchEscape(lane: i32, timeLeft: f64): void {
  const c1 = c1Of(lane)
  if (abs(c1) < state().escapeThreshold || get(WELL, lane) != 0) return
  set(WELL, lane, Math.sign(c1))
  set(ESCAPE_TIME, lane, state().until - timeLeft)
}

/** Sets out the next leg, in equal steps for the kernels that take steps. */
export function beginLeg(from: f64, to: f64, thetaFrom: f64, thetaTo: f64): void {
  const s = state()
  const span = to - from
  s.until = to
  s.timeLeft = span
  s.theta = thetaTo
  s.slope = (thetaTo - thetaFrom) / span
  if (s.longestStep == 0) return
  // All trajectories start from one x, so its sampling error starts from nothing. The bias must too.
  const longest = s.longestStep * min<f64>(1, max<f64>(1.0 / 16, sqrt(to / 4)))
  s.stepsLeft = max<f64>(1, ceil(span / longest - 1e-9))
  s.step = span / s.stepsLeft
  s.halfCosine = Math.cos(s.step / 2)
  s.halfSine = Math.sin(s.step / 2)
}
