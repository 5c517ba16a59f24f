import { ESCAPE_TIME, get, set, state, V, WALLS, WELL, X } from './state'

// @inline
function c1Of(lane: i32): f64 {
  return 1 - get(WALLS, lane) * state().perWall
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

/** Sets out the next leg, in equal steps for the kernels that take steps. */
export function beginLeg(from: f64, to: f64, thetaFrom: f64, thetaTo: f64): void {
  const s = state()
  const span = to - from
  s.until = to
  s.timeLeft = span
  s.theta = thetaTo
  s.coldness = 1 / thetaTo
  s.slope = (thetaTo - thetaFrom) / span
  if (s.longestStep == 0) return
  // All trajectories start from one x, so its sampling error starts from nothing. The bias must too.
  const longest = s.longestStep * min<f64>(1, max<f64>(1.0 / 16, sqrt(to / 4)))
  s.stepsLeft = max<f64>(1, ceil(span / longest - 1e-9))
  s.step = span / s.stepsLeft
  s.halfCosine = Math.cos(s.step / 2)
  s.halfSine = Math.sin(s.step / 2)
}
