// The first passage of |C₁| within a step, which is too long to be rounded to.
import { normal, uniform } from '../random'
import { ESCAPE_TIME, get, set, state, WELL } from '../state'
import { ESCAPE_STREAM } from './groups'

/** Where the drift alone first passed the threshold in this step, as the time left in the leg, and on which side. */
let passedAt: f64 = 0
let passedSide: f64 = 0

// @inline
function threshold(): f64 {
  return 0.5 * state().escapeLevel * state().perWall
}

function findPassage(from: f64, to: f64, riseFrom: f64, riseTo: f64, timeLeft: f64, h: f64): void {
  const square = 3 * (to - from) - 2 * riseFrom - riseTo
  const cube = riseFrom + riseTo - 2 * (to - from)
  // Walks along the cubic through the ends, and closes in on the first passage by halving the stride.
  for (let part: f64 = 0, stride = 1.0 / 16; part < 1 && stride > 1e-12;) {
    const next = part + stride
    const c1 = from + next * (riseFrom + next * (square + next * cube))
    if (abs(c1) < threshold()) part = next
    else {
      passedAt = timeLeft - next * h
      passedSide = Math.sign(c1)
    }
    if (passedSide != 0) stride /= 2
  }
}

/** Looks at one part of the drift, given C₁ at its ends and h·dC₁/dt there. */
// @inline
export function watchDrift(from: f64, to: f64, riseFrom: f64, riseTo: f64, timeLeft: f64, h: f64): void {
  const near = abs(from) + abs(to - from) + abs(riseFrom) + abs(riseTo) >= threshold()
  if (near && get(WELL, 0) == 0 && passedSide == 0) findPassage(from, to, riseFrom, riseTo, timeLeft, h)
}

/** The share of a step at which a Brownian bridge first covers `ahead`, if it ends `beyond` that, or short of it. */
function passageOfBridge(ahead: f64, beyond: f64, variance: f64): f64 {
  // The share is z/(1 + z), where z is inverse Gaussian. It is drawn as by Michael, Schucany and Haas (1976).
  const mean = ahead / max(abs(beyond), 1e-9 * ahead)
  const spread = (mean * variance * normal(ESCAPE_STREAM) ** 2) / (2 * ahead * ahead)
  const ratio = 1 + spread + sqrt(spread * (2 + spread))
  const z = uniform(ESCAPE_STREAM) * (1 + ratio) < ratio ? mean / ratio : mean * ratio
  return z / (1 + z)
}

function escape(side: f64, timeLeft: f64): void {
  set(WELL, 0, side)
  set(ESCAPE_TIME, 0, state().until - timeLeft)
}

/** Looks at a whole step that took C₁ from one value to another, with noise of this variance. */
export function watchStep(from: f64, to: f64, variance: f64, timeLeft: f64, h: f64): void {
  const side = from + to < 0 ? -1.0 : 1.0
  const ahead = threshold() - side * from
  const beyond = side * to - threshold()
  const drifted = passedSide
  passedSide = 0
  // Where the noise is slight, the drift's curve tells the time better than a straight line does.
  if (drifted != 0 && 2500 * variance < ahead * ahead + beyond * beyond) escape(drifted, passedAt)
  else if (
    beyond >= 0 ||
    (ahead * -beyond < 18 * variance && uniform(ESCAPE_STREAM) < Math.exp((2 * ahead * beyond) / variance))
  ) {
    escape(side, timeLeft - h * passageOfBridge(max(ahead, 1e-100), beyond, variance))
  }
}
